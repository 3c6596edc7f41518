"""The day on which options were quoted, which a file may show only by its title or by their last trades."""

import re
from typing import Any

import numpy as np
import pandas as pd

from deep_kernel_hedging.errors import InputError, advice, warn
from deep_kernel_hedging.history.calendars import DAY, Calendar
from deep_kernel_hedging.readers.quote_columns import Header
from deep_kernel_hedging.readers.quote_names import QuoteOptions
from deep_kernel_hedging.tables.column import Column
from deep_kernel_hedging.tables.dates import parse_dates
from deep_kernel_hedging.tables.numerals import is_missing
from deep_kernel_hedging.tables.vocabulary import joined

_TITLE = re.compile(
    r"(?P<day>[A-Z][a-z]{2,8} \d\d?,? ?\d{4}|\d{4}-\d\d-\d\d)"
    r"(?:(?:,| at| @) ?(?P<time>\d\d?:\d\d(?: [AP]M)?) E[DS]?T\b)?"
)
OPENING = pd.Timedelta(hours=9.5)  # in New York


def date_quotes(
    frame: pd.DataFrame, columns: dict[str, Column], header: Header, options: QuoteOptions, us: bool
) -> str:
    """Give `frame` its column `moment`, and say where that came from. `us` marks US options."""
    dates, trades, name = columns.get("date"), columns.get("traded"), "traded"

    def contracts_repeat() -> bool:
        return bool(frame.duplicated(["expiry", "side", "strike", "name"]).mean() > 0.2)

    # A vague label over one row a contract is the time of each one's last trade.
    if dates and joined(header.name("date")) == "time" and not options.date_column and not contracts_repeat():
        dates, trades, name = None, dates, "date"
    moments: Any
    if options.date and not (dates and contracts_repeat()):
        moments, how = np.datetime64(pd.Timestamp(options.date)), "as given"
    elif dates:
        moments, how = dates.moments(options.date_format, columns.get("expiry"), series=True)
        how = f"{header.name('date')}, {how}"
        if us and not options.date and np.ptp(moments.astype("datetime64[D]")) == 0:
            moments = _trading_moments(moments, Calendar("weekdays"), False)
    elif contracts_repeat():
        problem = "Contracts repeat as if on several days, but no column gives the dates."
        raise InputError(problem, date_column=header.name(name).strip("'") if trades else "NAME")
    elif title := _TITLE.search("\n".join(", ".join(row.texts()) for row in header.titles)):
        moment = parse_dates([f"{title['day']} {title['time'] or ''}".strip()], ["the title"])[0]
        early = bool(title["time"]) and moment[0] - moment[0].normalize() < OPENING
        calendar = Calendar("XNYS" if title["time"] else "weekdays")
        moments, how = _trading_moments(moment.to_numpy(), calendar, early)[0], "the title"
    elif (
        trades
        and not trades.map(_is_clock).any()
        and not np.isnat(days := _days(trades, columns, options)).all()
    ):
        moments, how = np.nanmax(days), f"the latest of {header.name(name)}"
    else:
        raise InputError("The file does not say on which day it was quoted.", date="YYYY-MM-DD")
    frame["moment"] = moments.astype("datetime64[s]")
    if trades and "price" in columns:  # Beside today's trades, only the time may be written.
        today = frame["moment"].to_numpy("datetime64[D]")
        frame["traded"] &= trades.map(_is_clock) | (_days(trades, columns, options) >= today)
    return how


def _is_clock(text: str) -> bool:
    return bool(re.fullmatch(r"\d\d?:\d\d[\d:]*[ A-Za-z]*", text))


def _days(trades: Column, columns: dict[str, Column], options: QuoteOptions) -> np.ndarray:
    days = np.full(len(trades.codes), np.datetime64("NaT"), "datetime64[D]")
    if (known := ~trades.map(lambda text: is_missing(text) or _is_clock(text))).any():
        date_format = None if "date" in columns and columns["date"] is not trades else options.date_format
        days[known] = trades[known].moments(date_format, columns.get("expiry"), series=True)[0]
    return days


def _trading_moments(moments: np.ndarray, calendar: Calendar, early: bool) -> np.ndarray:
    """Quotes that were saved on a closed day, or `early` before the opening, are those of the last close."""
    day = pd.Timestamp(moments[0]).normalize()
    last = calendar.days(day - 10 * DAY, day - int(early) * DAY)[-1]
    if last == day:
        return moments
    warn(
        f"The quotes were saved on {day:%A %Y-%m-%d} with the market closed, so they are dated "
        f"{last:%Y-%m-%d}{advice('. For another day, give', date='YYYY-MM-DD')}."
    )
    return np.full(len(moments), (last + DAY).to_datetime64() - np.timedelta64(1, "s"))
