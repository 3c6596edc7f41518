"""Several histories on one calendar."""

import warnings
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
import pandas as pd

from deep_kernel_hedging.errors import DataWarning, InputError
from deep_kernel_hedging.history.checks import clean_prices

Prices: TypeAlias = pd.Series | pd.DataFrame | Sequence[pd.Series]
STALE_AFTER = pd.Timedelta(days=7)


def align_assets(prices: Prices) -> pd.DataFrame:
    """One checked column an asset, on the dates that all of them have."""
    if isinstance(prices, pd.DataFrame):
        prices = [column for _, column in prices.items()]
    assets = [clean_prices(one) for one in (prices if isinstance(prices, list | tuple) else [prices])]
    closes = pd.concat(assets, axis=1, join="inner").sort_index()
    if closes.empty:
        raise InputError("The assets' histories have no date in common. Give prices of the same years.")
    dropped = max(len(one[closes.index[0] : closes.index[-1]]) for one in assets) - len(closes)
    if dropped:
        warnings.warn(f"{dropped} dates that not every asset has are left out.", DataWarning, stacklevel=2)
    return closes


def implied_variance(volatility: pd.Series, dates: pd.DatetimeIndex) -> np.ndarray:
    """The latest implied variance known on each date, from a volatility in percent as the VIX is quoted."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)  # volatility does double in a day
        volatility = clean_prices(volatility)
    if volatility.median() < 2:
        raise InputError(
            f"Implied volatility is read in percent, as the VIX is quoted, but its median is "
            f"{volatility.median():g}. Multiply it by 100."
        )
    known = volatility.reindex(dates, method="ffill", tolerance=STALE_AFTER)
    if known.isna().any():
        raise InputError(
            f"There is no implied volatility for {known.index[known.isna()][0]:%Y-%m-%d} or the week before. "
            "Give a series that covers the prices, or narrow data.train_start and data.test_end."
        )
    return (known.to_numpy() / 100) ** 2
