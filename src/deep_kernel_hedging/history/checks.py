"""What every price history goes through, wherever it came from."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from deep_kernel_hedging.errors import InputError, warn
from deep_kernel_hedging.tables.dates import YEARS, parse_dates
from deep_kernel_hedging.tables.numerals import as_cell, is_missing, parse_numbers
from deep_kernel_hedging.tables.options import AmbiguityError

# The smallest common split, three for two, moves a price by a factor of 1.5.
JUMP_FACTOR = 1.4
# New York's closure in September 2001 left seven days between two closes.
LONGEST_GAP_DAYS = 7


def clean_prices(series: pd.Series) -> pd.Series:
    """Return float64 closes on unique, timezone-naive dates, oldest first, without the empty rows.

    Raises `InputError` for a price that is not above zero or a date with two prices, and gives a
    `DataWarning` for a jump like a split, a long gap, or rows that are not daily.
    """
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
    except AmbiguityError as error:
        raise InputError(f"{error.problem} Convert it first, with pd.to_datetime or pd.to_numeric.") from None
    return daily_closes(moments, values, [f"position {row}" for row in rows]).rename(series.name)


def daily_closes(moments: pd.DatetimeIndex, values: Sequence[float], places: Sequence[str]) -> pd.Series:
    """The normal form of prices that have been read, after the refusals and the warnings."""
    rows = pd.DataFrame({"moment": moments.tz_localize(None), "price": values, "place": places})
    rows["date"] = _trading_days(moments).as_unit("ns")
    for row in rows[~(np.isfinite(rows["price"]) & (rows["price"] > 0))].head(1).itertuples():
        raise InputError(
            f"The price on {row.date:%Y-%m-%d} ({row.place}) is {row.price:.15g}, but a price must be "
            "finite and above zero. Correct it, or leave it empty."
        )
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
    _warn_of_jumps(prices)
    _warn_of_spacing(prices.index)
    return prices


def _moments(index: pd.Index, places: list[str]) -> pd.DatetimeIndex:
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp(how="end")
    if isinstance(index, pd.MultiIndex) or pd.api.types.is_numeric_dtype(index):
        found = "several levels" if isinstance(index, pd.MultiIndex) else "numbers"
        raise InputError(
            f"The Series needs dates as its index, but has {found}. Use frame.set_index('Date')."
        )
    if not isinstance(index, pd.DatetimeIndex):
        try:
            return parse_dates([str(label).strip() for label in index], places)[0]
        except AmbiguityError:
            raise
        except InputError as error:  # The option that it names exists only for files.
            raise InputError(str(error).partition(", or give --")[0].removesuffix(".") + ".") from None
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


def _warn_of_jumps(prices: pd.Series) -> None:
    moves = np.abs(np.diff(np.log(prices.to_numpy())))
    if count := int((moves > np.log(JUMP_FACTOR)).sum()):
        at = int(moves.argmax())
        warn(
            f"The price jumps from {prices.iloc[at]:g} to {prices.iloc[at + 1]:g} on "
            f"{prices.index[at + 1]:%Y-%m-%d}{_largest_of(count)}, like an unadjusted split. "
            "If it is one, use prices that are adjusted for splits."
        )


def _warn_of_spacing(dates: pd.DatetimeIndex) -> None:
    gaps = np.diff(dates.to_numpy()) // np.timedelta64(1, "D")
    # Most daily rows are one day apart, but a handful of them may straddle a long weekend.
    if len(gaps) >= 2 and np.median(gaps) > (1 if len(gaps) >= 10 else 4):
        warn(f"The rows are not daily: most are {np.median(gaps):g} days apart, yet each counts as one day.")
    elif count := int((gaps > LONGEST_GAP_DAYS).sum()):
        at = int(gaps.argmax())
        warn(
            f"There is a gap of {gaps[at]} days from {dates[at]:%Y-%m-%d} to {dates[at + 1]:%Y-%m-%d}"
            f"{_largest_of(count)}. The move across it counts as one day's."
        )
    elif (weekly := pd.Series(gaps).rolling(4).min() >= 6).any():
        warn(f"The rows are not daily from {dates[weekly.argmax() - 3]:%Y-%m-%d}: some are a week apart.")


def _largest_of(count: int) -> str:
    return f" (the largest of {count:,})" if count > 1 else ""
