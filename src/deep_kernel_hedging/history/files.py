"""Daily closes from a file."""

from pathlib import Path

import pandas as pd

from deep_kernel_hedging.history.checks import clean_prices


def read_prices(
    path: str | Path,
    *,
    column: str | None = None,
    symbol: str | None = None,
    date_format: str | None = None,
    decimal: str | None = None,
    date_column: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> pd.Series:
    """Read a plain Date,Close file."""
    return clean_prices(pd.read_csv(path, index_col=0, float_precision="round_trip")[column or "Close"])
