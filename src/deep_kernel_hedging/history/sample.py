"""Real prices that need no network."""

from importlib.metadata import distribution
from pathlib import Path

import pandas as pd

from deep_kernel_hedging.history.base import History
from deep_kernel_hedging.history.checks import checked_series, series_history


def sp500_sample() -> pd.Series:
    """Daily closes of the S&P 500 from 1999 to 2018, as the `arch` package ships them."""
    return checked_series(sp500_history())


def sp500_history(calendar: str | None = None) -> History:
    return series_history(_closes(), calendar)


def _closes() -> pd.Series:
    # Importing arch takes seconds, so its file is read directly wherever it is in the known place.
    path = Path(str(distribution("arch").locate_file("arch/data/sp500/sp500.csv.gz")))
    if path.is_file():
        return pd.read_csv(path, index_col="Date", date_format="%m/%d/%Y")["Close"]
    from arch.data import sp500

    return sp500.load()["Close"]
