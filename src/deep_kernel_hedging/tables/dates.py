"""Dates as people write them, with one order of day, month and year for a whole column."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import pairwise
from statistics import median

import pandas as pd

from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.tables.vocabulary import decorates_date, month, words
from deep_kernel_hedging.text_table import quoted

YEARS = range(1700, 2201)
ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}

_CLOCK = re.compile(
    r"(?:[T_ ,]+(?:at |- )?|(?<=\d{4}):)(?P<h>\d\d?)"
    r"(?:[:.h](?P<m>\d\d)(?:[:.](?P<s>\d\d)(?:[.,]\d+)?)?|(?<=[T ]\d\d)(?P<mm>[0-5]\d)(?P<ss>[0-5]\d))"
    r" ?(?P<half>[AaPp]\.?[Mm]\.?)? ?(?P<zone>Z|Uhr|[A-Z]{2,5})? ?(?P<offset>[-+]\d\d?(?::?\d\d)?)?"
    r"(?: ?[(\[]?[A-Z][A-Za-z_/ ]+[)\]]?)?(?P<year> \d{4})?$"
)
_ISO = re.compile(r"(\d{4})-(\d\d)-(\d\d)", re.ASCII)
_BARE_OFFSET = re.compile(r"(?<=^\d{4}-\d\d-\d\d) ?(Z|UTC|[-+]\d\d:\d\d)$")
_COMPACT = re.compile(r"((?:18|19|20)\d\d)([01]\d)([0-3]\d)(?:([0-2]\d)([0-5]\d)([0-5]\d)?)?")
_NUMBER = re.compile(r"-?\d{1,19}([.,]\d+)?([eE]\+?\d\d?)?")
_EXCEL_EPOCH = datetime(1899, 12, 30)


@dataclass(frozen=True)
class _Written:
    """A date cut into three numbers. `order` is set where the cell itself shows what they are."""

    fields: tuple[str, ...]
    order: str | None
    clock: timedelta = timedelta()
    utc: bool = False

    def read(self, order: str) -> datetime | None:
        order = self.order or order
        day, month, year = (self.fields[order.index(part)] for part in "dmy")
        if len(year) not in (2, 4) or len(day) > 2 or len(month) > 2:
            return None
        number = int(year)
        if len(year) == 2:
            number += 2000 if 2000 + number <= date.today().year + 1 else 1900
        try:
            return datetime(number, int(month), int(day)) + self.clock if number in YEARS else None
        except ValueError:
            return None


def is_written_date(text: str) -> bool:
    """Whether a cell has the shape of a date that no price or volume has. It may still be impossible."""
    return not _NUMBER.fullmatch(text) and _split(text) is not None


def is_numeric_date(text: str) -> bool:
    """Whether a cell could be 20200131, a Unix time or a spreadsheet's count of days."""
    return bool(_NUMBER.fullmatch(text)) and abs(float(text.replace(",", "."))) >= 10_000


def in_format(text: str, date_format: str) -> datetime | None:
    for attempt in (text, _CLOCK.sub("", text[:80])):
        with suppress(ValueError):
            moment = datetime.strptime(attempt, date_format).replace(tzinfo=None)
            return moment if moment.year in YEARS else None
    return None


def parse_dates(
    texts: Sequence[str], places: Sequence[str], date_format: str | None = None, *, series: bool = True
) -> tuple[pd.DatetimeIndex, str]:
    """The moments in a column, in UTC if they say so and else as written, and how they were read.

    A `series` has neighbours a few days apart, in the past. Others, such as expiries, may lie years ahead.
    """
    if date_format is None and (moments := _unix_times(texts, places)) is not None:
        return moments, "Unix time"
    written = [_split(text) for text in texts]
    if date_format is None:
        read, how = _in_best_order(written, texts, places, series)
    else:
        read, how = [in_format(text, date_format) for text in texts], date_format
        if not date_format.lower().startswith("%y"):  # A workbook's true dates arrive year first.
            iso = [cell.read("ymd") if cell and cell.order == "ymd" else None for cell in written]
            read = [moment or fallback for moment, fallback in zip(read, iso, strict=True)]
    if None in read:
        at = read.index(None)
        problem = f"{places[at]}: {quoted(texts[at])} is not a date{f' ({how})' if how else ''}. Correct it"
        raise InputError(problem, date_format="FORMAT")
    moments = pd.DatetimeIndex(read if series else [_ahead(moment) for moment in read if moment])
    _refuse_swapped(moments, written, texts, places)
    return moments.tz_localize("UTC") if all(cell and cell.utc for cell in written) else moments, how


def _split(text: str) -> _Written | None:
    if not 5 <= len(text) <= 80:
        return None
    if iso := _ISO.fullmatch(text):  # by far the most common, so it skips the rest
        return _Written(iso.groups(), "ymd")
    text = _BARE_OFFSET.sub("", unicodedata.normalize("NFKC", text))
    clock, utc = timedelta(), False
    if (time := _CLOCK.search(text)) and time.start() >= 6:
        hour = int(time["h"])
        if time["half"]:
            hour = hour % 12 + 12 * (time["half"][0] in "Pp")
        minute, second = int(time["m"] or time["mm"]), int(time["s"] or time["ss"] or 0)
        if hour > 24 or minute > 59:
            return None
        clock = min(timedelta(hours=hour, minutes=minute, seconds=second), timedelta(seconds=86_399))
        utc = not time["offset"].strip("+-:0") if time["offset"] else time["zone"] in ("Z", "UTC", "GMT")
        text = text[: time.start()] + (time["year"] or "")
    if compact := _COMPACT.fullmatch(text.removesuffix(".0")):
        hour, minute, second = (int(part or 0) for part in compact.groups()[3:])
        clock += timedelta(hours=hour, minutes=minute, seconds=second)
        return _Written(compact.groups()[:3], "ymd", clock, utc)
    if re.fullmatch(r"[2-7]\d{4}([.,]\d+)?", text):
        moment = _EXCEL_EPOCH + timedelta(days=float(text.replace(",", ".")))
        midnight = datetime(moment.year, moment.month, moment.day)
        return _Written(tuple(f"{moment:%Y %m %d}".split()), "ymd", moment - midnight)
    parts = words(text)
    fields = [part for part in parts if part.isdecimal()]
    names = [i for i, part in enumerate(parts) if month(part)]
    if not all(part.isdecimal() or month(part) or decorates_date(part) for part in parts):
        return None
    if len(fields) == 2 and names:  # In "mar. 3 janv. 2023" the first is a weekday.
        order = "ymd" if len(fields[0]) == 4 else "dmy"
        return _Written((fields[0], str(month(parts[names[-1]])), fields[1]), order, clock, utc)
    # A clock time or a number such as 1,234.56 has three fields too.
    if len(fields) != 3 or len(fields[1]) > 2 or re.search(r"\d[,:;|]\d", text):
        return None
    return _Written(tuple(fields), "ymd" if len(fields[0]) == 4 else None, clock, utc)


def _unix_times(texts: Sequence[str], places: Sequence[str]) -> pd.DatetimeIndex | None:
    if not all(map(_NUMBER.fullmatch, texts)):
        return None
    counts = [float(text.replace(",", ".")) for text in texts]
    size = median(map(abs, counts))
    if size < 1e8 or 2 * sum(bool(_COMPACT.fullmatch(text)) for text in texts) > len(texts):
        return None
    # A provider may change its unit within a file. Near 1970 the size of a count does not show its unit.
    seconds = [count // _per_second(count) for count in counts]
    if not all(1e8 <= second < 5e9 for second in seconds):
        seconds = [count // _per_second(size) for count in counts]
    for text, place, second in zip(texts, places, seconds, strict=True):
        if abs(second) > 5e9:
            raise InputError(f"{place}: {quoted(text)} is not a Unix time like the other dates. Correct it.")
    return pd.to_datetime(list(map(int, seconds)), unit="s", utc=True)


def _per_second(count: float) -> float:
    return next((unit for unit in (1, 1e3, 1e6) if count < 5e9 * unit), 1e9)


def _in_best_order(
    written: list[_Written | None], texts: Sequence[str], places: Sequence[str], series: bool
) -> tuple[list[datetime | None], str]:
    if all(cell is None or cell.order for cell in written):
        how = "month by name" if written[0] and written[0].order == "dmy" else ORDERS["ymd"]
        return [cell.read("ymd") if cell else None for cell in written], "" if None in written else how
    readings = {order: [cell.read(order) if cell else None for cell in written] for order in ORDERS}
    # 31.03.20 could be in 2031, but taking the day for the year puts neighbouring rows a year apart.
    close = {order: read for order, read in readings.items() if _usual_step(read) <= 62}
    if not series:  # The year comes last, unless its coming first puts the dates nearer to today.
        if _from_today(readings["ymd"]) >= min(_from_today(readings["dmy"]), _from_today(readings["mdy"])):
            del readings["ymd"]
    elif close.keys() == {"ymd"} and close["ymd"].count(None) <= min(
        r.count(None) for r in readings.values()
    ):
        readings = close
    elif "ymd" not in close:
        del readings["ymd"]
    fewest = min(read.count(None) for read in readings.values())
    best, *rivals = (order for order, read in readings.items() if read.count(None) == fewest)
    for rival in rivals if fewest == 0 else ():
        for text, place, one, other in zip(texts, places, readings[best], readings[rival], strict=True):
            if one != other:
                problem = f"{place}: {quoted(text)} may mean {one:%Y-%m-%d} or {other:%Y-%m-%d}."
                raise InputError(problem, date_format=(_format(text, best), _format(text, rival)))
    return readings[best], ORDERS[best]


def _ahead(moment: datetime) -> datetime:
    """Listed options began in 1973, so an earlier year was written with two digits and lies ahead."""
    return moment.replace(year=moment.year + 100) if 1900 < moment.year < 1970 else moment


def _from_today(moments: list[datetime | None]) -> timedelta:
    return max(abs(_ahead(moment) - datetime.now()) if moment else timedelta.max for moment in moments)


def _usual_step(moments: list[datetime | None]) -> float:
    steps = [abs(b - a).days for a, b in pairwise(moments) if a and b and a != b]
    return median(steps) if steps else float("inf")


def _format(text: str, order: str) -> str:
    """The `date_format` that reads `text` in this order."""
    parts = iter(order)
    return re.sub(
        r"\d+", lambda field: "%Y" if len(field[0]) == 4 else f"%{next(parts)}", _CLOCK.sub("", text), count=3
    )


def _refuse_swapped(
    moments: pd.DatetimeIndex, written: list[_Written | None], texts: Sequence[str], places: Sequence[str]
) -> None:
    """A spreadsheet set to another country converts the dates that it can, swapping day and month."""
    if moments.is_monotonic_increasing or moments.is_monotonic_decreasing:
        return
    shapes = [
        (cell.order, re.sub(r"[^-/.]", "", text)[:1], len(cell.fields[2]) > 2) if cell else None
        for cell, text in zip(written, texts, strict=True)
    ]
    early = {shape for shape, day in zip(shapes, moments.day, strict=True) if day <= 12}
    late = {shape for shape, day in zip(shapes, moments.day, strict=True) if day > 12}
    if late and early - late:
        at = next(i for i, shape in enumerate(shapes) if shape not in late)
        raise InputError(
            f"{places[at]}: {quoted(texts[at])} is spelt unlike the other dates and the rows are out of "
            "order, as when a spreadsheet has swapped day and month. Use the file as it was downloaded."
        )
