"""What every price history goes through, wherever it came from."""

import pandas as pd

from deep_kernel_hedging.errors import InputError


def clean_prices(series: pd.Series) -> pd.Series:
    """Return float64 closes on unique, timezone-naive dates, oldest first."""
    if not isinstance(series, pd.Series):
        raise InputError(
            f"Prices must be a pandas Series with dates as its index; got {type(series).__name__}."
        )
    dates = pd.DatetimeIndex(series.index).tz_localize(None).normalize().as_unit("ns").rename("date")
    prices = series.astype("float64").set_axis(dates).dropna().sort_index()
    if (prices <= 0).any() or not prices.index.is_unique:
        raise InputError("Prices must be above zero, with one for each date.")
    return prices
