"""Real prices that need no network."""

from importlib.metadata import distribution
from pathlib import Path

import pandas as pd

from deep_kernel_hedging.history.checks import clean_prices


def sp500_sample() -> pd.Series:
    """Daily closes of the S&P 500 from 1999 to 2018, as the `arch` package ships them."""
    # Importing arch takes seconds, so its file is read directly wherever it is in the known place.
    path = Path(str(distribution("arch").locate_file("arch/data/sp500/sp500.csv.gz")))
    if path.is_file():
        return clean_prices(pd.read_csv(path, index_col="Date", date_format="%m/%d/%Y")["Close"])
    from arch.data import sp500

    return clean_prices(sp500.load()["Close"])
