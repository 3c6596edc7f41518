"""Daily closes from Yahoo Finance."""

from typing import Any

import pandas as pd

from deep_kernel_hedging.history.checks import clean_prices


def download_prices(
    ticker: str,
    start: str | None = None,
    end: str | None = None,
    *,
    session: Any = None,
    refresh: bool = False,
) -> pd.Series:
    """Closes of `ticker` from `start` to `end` inclusive, not adjusted for dividends."""
    import yfinance

    stop = pd.Timestamp(end) + pd.Timedelta(days=1) if end else None
    bars = yfinance.Ticker(ticker, session=session).history(
        start=start or "1900-01-01", end=stop, auto_adjust=False
    )
    return clean_prices(bars["Close"])
