"""Daily closes from Yahoo Finance, checked for completeness and cached."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from deep_kernel_hedging.errors import ArgumentError, InputError, warn
from deep_kernel_hedging.history.cache import CacheEntry
from deep_kernel_hedging.history.checks import LONGEST_GAP_DAYS, clean_prices

WAYS_ON = (
    "Try again later, or train on a file of prices with data.file=PATH, or offline with data=sp500_sample."
)
# The closing auction, and Yahoo's delay of up to 20 minutes, come after the bell.
SETTLING = pd.Timedelta(minutes=30)
DAY = pd.Timedelta(days=1)


def download_prices(
    ticker: str,
    start: str | None = None,
    end: str | None = None,
    *,
    session: Any = None,
    refresh: bool = False,
) -> pd.Series:
    """Closes of `ticker` from `start` to `end` inclusive, adjusted for splits but not for dividends.

    Dates are ISO strings; without them the whole history comes. The same request is answered from the
    cache afterwards, also with an open end, unless `refresh` is set. `session` goes to yfinance.
    """
    if not isinstance(ticker, str | int) or not re.fullmatch(
        r"\^?[A-Za-z0-9][\w.=&^-]{0,31}", str(ticker), re.ASCII
    ):
        raise ArgumentError(
            "ticker", f"must be one Yahoo symbol, such as AAPL, ^GSPC or SAP.DE; got {ticker!r}."
        )
    ticker, first, last = str(ticker).upper(), _day("start", start), _day("end", end)
    if first and last and first > last:
        raise ArgumentError("start", f"must not be after the end, {last}; got {first}.")
    entry = CacheEntry(ticker, first, last)
    today = _now().date()
    prices = None if refresh else entry.load(today)
    if prices is None:
        with entry.lock():
            # Another worker of the sweep may have downloaded them while this one waited.
            prices = None if refresh else entry.load(today, warn_if_damaged=True)
            if prices is None:
                prices = _download(ticker, first, last, session)
                entry.store(prices, today)
    if (last is None or last >= today) and (today - prices.index[-1].date()).days > LONGEST_GAP_DAYS:
        warn(
            f"The closes of {ticker} end on {prices.index[-1]:%Y-%m-%d}. "
            f"To ask Yahoo again, delete {entry.path}."
        )
    return clean_prices(prices.rename("Close"))


def _now() -> pd.Timestamp:
    return pd.Timestamp.now("UTC")


def _day(name: str, value: object) -> date | None:
    if value is None:
        return None
    try:
        day = date.fromisoformat(str(value).removesuffix(" 00:00:00"))
    except ValueError:
        day = date.min
    if not 1900 <= day.year <= 2200:
        raise ArgumentError(name, f"must be a date from 1900 to 2200, such as 2020-01-31; got {value!r}.")
    return day


def _download(ticker: str, first: date | None, last: date | None, session: Any) -> pd.Series:
    try:
        bars, facts = _ask_yahoo(ticker, first, last, session)
        zone = str(bars.index.tz)
        stop = _first_unfinished_day(facts, zone)
    except Exception as error:  # yfinance passes on whatever the network or a strange answer raises.
        reason = " ".join(str(error).split())[:150].rstrip(".")
        raise InputError(
            f"Yahoo gave no prices for {ticker} ({type(error).__name__}: {reason}). Check the symbol and the "
            f"network.\n{WAYS_ON}"
        ) from error
    bars = bars.tz_localize(None)
    stop = min(stop, pd.Timestamp(last) + DAY) if last else stop
    prices = bars[(bars.index >= pd.Timestamp(first or "1900")) & (bars.index < stop)].dropna()
    if prices.empty:
        raise InputError(f"Yahoo has no finished closes of {ticker} for these dates.\n{WAYS_ON}")
    # An open end is held to what Yahoo itself says of the first and the latest trade.
    listed, traded = (_local_day(facts.get(key)) for key in ("firstTradeDate", "regularMarketTime"))
    begin = pd.Timestamp(first) if first else listed if listed and listed < bars.index[0] else prices.index[0]
    if last is None and traded:
        stop = min(stop, traded + DAY)
    if problem := _defect(prices, begin, stop, zone):
        raise InputError(f"Yahoo's prices for {ticker} are incomplete: {problem}.\n{WAYS_ON}")
    return prices


def _ask_yahoo(
    ticker: str, first: date | None, last: date | None, session: Any
) -> tuple[pd.Series, Mapping[str, Any]]:
    import yfinance

    # yfinance remembers answers for the life of the process, the partial ones too.
    yfinance.data.YfData.cache_get.cache_clear()
    hidden, yfinance.config.debug.hide_exceptions = yfinance.config.debug.hide_exceptions, False
    try:
        source = yfinance.Ticker(ticker, session=session)
        bars = source.history(
            start=str(first or "1900-01-01"),
            end=f"{pd.Timestamp(last) + DAY:%Y-%m-%d}" if last else None,
            auto_adjust=False,
            actions=False,
            keepna=True,
        )
        return bars["Close"], source.get_history_metadata()
    finally:
        yfinance.config.debug.hide_exceptions = hidden


def _local_day(moment: object) -> pd.Timestamp | None:
    return moment.tz_localize(None).normalize() if isinstance(moment, pd.Timestamp) else None


def _first_unfinished_day(facts: Mapping[str, Any], zone: str) -> pd.Timestamp:
    """Yahoo reports the latest trade as today's close while the market is still open."""
    now = _now().tz_convert(zone)
    today = pd.Timestamp(now.date())
    hours = (facts.get("currentTradingPeriod") or {}).get("regular") or {}
    if "start" not in hours or "end" not in hours:
        return today
    if now < hours["end"] + SETTLING:
        return min(today, _local_day(hours["start"]) or today)
    return today + DAY if _local_day(hours["end"]) == today else today


def _defect(prices: pd.Series, begin: pd.Timestamp, stop: pd.Timestamp, zone: str) -> str | None:
    """What is wrong with closes that should run from `begin` to the day before `stop`."""
    for day, price in prices[~(np.isfinite(prices) & (prices > 0))].head(1).items():
        return f"the close on {day:%Y-%m-%d} is {price:g}"
    days = pd.DatetimeIndex([begin - DAY, *prices.index, stop]).to_numpy().astype("datetime64[D]")
    missing = np.busday_count(days[:-1] + 1, days[1:])
    # Since 1933 New York has closed for four weekdays once, in September 2001, and otherwise for two at
    # most. Asian exchanges close for up to two weeks at the new year.
    allowed = np.full(len(missing), 10)
    if zone == "America/New_York":
        allowed[days[1:] > np.datetime64("1934")] = 2
        allowed[(days[1:] > np.datetime64("2001-09-11")) & (days[1:] <= np.datetime64("2001-09-17"))] = 4
    for at in np.flatnonzero(missing > allowed)[:1]:
        return f"there are none from {days[at] + 1} to {days[at + 1] - 1}"
    weekdays = int(np.busday_count(days[0] + 1, days[-1]))
    if missing.clip(0).sum() > 10 + 0.12 * weekdays:
        return f"there are only {len(prices):,} for {weekdays:,} weekdays"
    return None
