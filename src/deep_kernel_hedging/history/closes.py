"""Prices that have been read, as one close a day."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from deep_kernel_hedging.errors import InputError, warn
from deep_kernel_hedging.tables.dates import YEARS, parse_dates
from deep_kernel_hedging.tables.numerals import as_cell, is_missing, parse_numbers
from deep_kernel_hedging.tables.vocabulary import words

Faults = dict[pd.Timestamp, str]


def series_closes(series: pd.Series) -> tuple[pd.Series, Faults]:
    """`daily_closes` of a Series, without its empty rows."""
    if not isinstance(series, pd.Series):
        cure = " Pick one column, such as frame['Close']." if isinstance(series, pd.DataFrame) else ""
        kind = type(series).__name__
        raise InputError(f"Prices must be a pandas Series with dates as its index; got {kind}.{cure}")
    cells = [as_cell(value) for value in series.tolist()]
    rows = [row for row, cell in enumerate(cells) if not is_missing(cell)]
    if not rows:
        raise InputError("The Series has no prices: it is empty, or every value is missing.")
    places = [f"Position {row} of the Series" for row in rows]
    try:
        moments = _moments(series.index[rows], places)
        places = [f"{place} ({day})" for place, day in zip(places, moments.strftime("%Y-%m-%d"), strict=True)]
        values, _ = parse_numbers([cells[row] for row in rows], places, None, (), ".")
    except InputError as error:
        if not error.cures:
            raise
        # The options that would cure it exist only for files.
        cure = " Convert it first, with pd.to_datetime or pd.to_numeric." if error.cause[-1] == "." else "."
        raise InputError(error.cause + cure) from None
    places = [f"position {row}" for row in rows]
    prices, faults = daily_closes(moments, values, places, signed=is_signed_by_crsp(series.name))
    return prices.rename(series.name), faults


def daily_closes(
    moments: pd.DatetimeIndex, values: Sequence[float], places: Sequence[str], *, signed: bool = False
) -> tuple[pd.Series, Faults]:
    """Float64 prices on unique dates, oldest first, and the refusal that each impossible price earns.

    In prices that are `signed` as CRSP's are, a minus marks a bid-ask midpoint and a zero a day without one.
    """
    rows = pd.DataFrame({"moment": moments.tz_localize(None), "price": values, "place": places})
    rows["date"] = _trading_days(moments).as_unit("ns")
    if signed and (rows["price"] <= 0).any() and rows["price"].any():
        midpoints, zeros = (rows["price"] < 0).sum(), (rows["price"] == 0).sum()
        warn(
            f"Read as CRSP's prices: {midpoints:,} with a minus are bid-ask midpoints, taken without it"
            + (f", and {zeros:,} zero(s) are days without a price." if zeros else ".")
        )
        rows = rows.assign(price=rows["price"].abs()).query("price > 0")
    rows = rows.drop_duplicates(["moment", "price"]).sort_values("moment", kind="stable")
    several = rows.groupby("date")["moment"].nunique() > 1
    intraday = several.sum() > 1 and several.mean() > 0.5
    key = "moment" if intraday else "date"
    rows = rows.drop_duplicates([key, "price"])
    clashes = rows[rows.duplicated(key, keep=False)]
    if len(clashes):
        one, other = clashes.head(2).itertuples()
        raise InputError(
            f"{one.date:%Y-%m-%d} has two prices: {one.price:.15g} ({one.place}) and {other.price:.15g} "
            f"({other.place}). Keep one close for each day."
        )
    if intraday:
        warn("The rows are not daily: most days have several. The last price of each is taken as its close.")
    rows = rows.drop_duplicates("date", keep="last")
    prices = pd.Series(rows["price"].to_numpy("float64"), index=pd.DatetimeIndex(rows["date"], name="date"))
    faults = {
        row.date: f"The price on {row.date:%Y-%m-%d} ({row.place}) is {row.price:.15g}, but a price must be "
        "finite and above zero. Correct it, leave it empty, or use only dates before or after it."
        for row in rows[~(np.isfinite(rows["price"]) & (rows["price"] > 0))].itertuples()
    }
    return prices, faults


def is_signed_by_crsp(label: object, others: Iterable[object] = ()) -> bool:
    """Whether a column has CRSP's name for a price, or stands beside CRSP's number of a security."""
    return words(label) in (["prc"], ["altprc"]) or any(words(other) == ["permno"] for other in others)


def _moments(index: pd.Index, places: list[str]) -> pd.DatetimeIndex:
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp(how="end")
    if isinstance(index, pd.MultiIndex) or pd.api.types.is_numeric_dtype(index):
        found = "several levels" if isinstance(index, pd.MultiIndex) else "numbers"
        raise InputError(
            f"The Series needs dates as its index, but has {found}. Use frame.set_index('Date')."
        )
    if not isinstance(index, pd.DatetimeIndex):
        return parse_dates([str(label).strip() for label in index], places)[0]
    for at in np.flatnonzero(~index.year.isin(YEARS))[:1]:
        raise InputError(f"{places[at]} has the impossible date {index[at]}. Correct it or drop it.")
    return index


def _trading_days(moments: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """The days as written, unless they are in UTC and weekends show the exchange to be a day away."""
    clock = moments.tz_localize(None)
    days = clock.normalize()
    if str(moments.tz) == "UTC" and (days.day_of_week > 4).any() and (clock != days).any():
        for hours in (13, -6):  # Midnight in Auckland, and the evening in America.
            moved = (clock + pd.Timedelta(hours=hours)).normalize()
            if (moved.day_of_week <= 4).all() and moved.nunique() >= days.nunique():
                at = np.flatnonzero(days.day_of_week > 4)[0]
                warn(
                    "The times are in UTC, where some fall on weekends, so they are moved to the "
                    f"exchange's day: {clock[at]:%Y-%m-%d %H:%M} is read as {moved[at]:%Y-%m-%d}."
                )
                return moved
    return days
