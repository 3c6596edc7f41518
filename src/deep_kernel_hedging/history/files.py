"""Daily closes from a file, as it was downloaded or saved."""

import os
from dataclasses import dataclass, replace

import pandas as pd

from deep_kernel_hedging.errors import ArgumentError, InputError
from deep_kernel_hedging.history.base import History, on_calendar
from deep_kernel_hedging.history.calendars import ROWS, named_calendar
from deep_kernel_hedging.history.checks import checked_series, some_dates
from deep_kernel_hedging.history.closes import daily_closes
from deep_kernel_hedging.history.columns import select
from deep_kernel_hedging.history.periods import Date
from deep_kernel_hedging.history.splits import adjust_for_splits
from deep_kernel_hedging.history.vocabulary import PRICES, is_signed_by_crsp
from deep_kernel_hedging.storage import user_path
from deep_kernel_hedging.tables.cells import Row, Table, read_tables
from deep_kernel_hedging.tables.clock import with_times
from deep_kernel_hedging.tables.dates import parse_dates
from deep_kernel_hedging.tables.layout import TOP_ROWS, Layout, find_layout, has_number
from deep_kernel_hedging.tables.numerals import is_missing, parse_numbers
from deep_kernel_hedging.tables.options import DECIMAL_MARKS, AmbiguityError, Options, listed, quoted
from deep_kernel_hedging.tables.rows import check_undated, check_widths

QUOTES = "The file has strikes. Option quotes are read by data=chain, `dkh quotes` and `dkh hedge --quotes`."


@dataclass(frozen=True)
class Reading:
    """The closes of a file, and lines for people that say how it was understood."""

    history: History
    remarks: list[str]


def read_prices(
    path: str | os.PathLike[str],
    *,
    column: str | int | None = None,
    symbol: str | int | None = None,
    date_format: str | None = None,
    decimal: str | None = None,
    date_column: str | int | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    calendar: str | None = None,
    start: Date | None = None,
    end: Date | None = None,
) -> pd.Series:
    """Read daily closes from a CSV, text, Excel or Parquet file.

    Returns float64 prices named after their column, on unique timezone-naive trading days, oldest first.
    The options are needed only where a file is ambiguous, and the `InputError` then names the one to give.

    Args:
        column: The column of prices, by name or by number from 1.
        symbol: The ticker to take from a file that holds several.
        date_format: A `strptime` format, such as `%d/%m/%Y`.
        decimal: The decimal mark, `point` or `comma`.
        date_column: The column of dates, by name or by number from 1.
        sheet: The name of a workbook's sheet.
        encoding: The encoding of a text file.
        calendar: An exchange's code, `weekdays`, `every_day` or `rows`, if not the one that the dates show.
        start: The first date to take. An impossible price before it does no harm.
        end: The last date to take.
    """
    given = (column, symbol, date_format, decimal, date_column, sheet, encoding)
    # A config turns a ticker such as 7203 into a number.
    options = Options(*(None if value is None else str(value) for value in given))
    return checked_series(understand(path, options, calendar).history.between(start, end))


def read_history(path: str | os.PathLike[str], calendar: str | None = None, **options: str) -> History:
    """As `read_prices`, but with the calendar, and leaving the prices to be checked where they are used."""
    return understand(path, Options(**options), calendar).history


def understand(path: str | os.PathLike[str], options: Options, calendar: str | None = None) -> Reading:
    if not isinstance(path, str | os.PathLike) or path == "":
        raise ArgumentError("file", f"must be the path of a price file; got {quoted(path)}.")
    name = None if calendar is None else named_calendar(calendar).name
    tables = []
    try:
        tables = read_tables(user_path(path), options.encoding, PRICES)
        reading = _read(_only_layout(tables, options), options, name)
    except InputError as error:
        top = (text.lower() for table in tables for row in table.rows[:TOP_ROWS] for text in row.texts())
        hint = f"\n{QUOTES}" if any("strike" in text for text in top) else ""
        raise InputError(f"{os.fspath(path)}: {error}{hint}") from error.__cause__
    faults = {date: f"{os.fspath(path)}: {fault}" for date, fault in reading.history.faults.items()}
    return replace(reading, history=replace(reading.history, faults=faults))


def _only_layout(tables: list[Table], options: Options) -> Layout:
    if options.sheet is not None:
        sheets = [table.sheet for table in tables if table.sheet]
        tables = [table for table in tables if (table.sheet or "").casefold() == options.sheet.casefold()]
        if not sheets:
            raise InputError("The file is not a workbook, so it has no sheets. Leave that option out.")
        if not tables:
            problem = f"There is no sheet {quoted(options.sheet)}; the workbook has {listed(sheets)}."
            raise AmbiguityError(problem, "sheet", "NAME")
    layouts: list[Layout] = []
    failures: list[InputError] = []
    for table in sorted(tables, key=lambda table: -len(table.rows)) or [Table([])]:
        try:
            layouts.append(find_layout(table, options, PRICES))
        except AmbiguityError:
            raise
        except InputError as error:
            failures.append(error)
    if not layouts:
        raise failures[0]
    if len(layouts) > 1:  # A cover sheet may carry a date or two.
        layouts = [layout for layout in layouts if _holds_a_series(layout)] or layouts
    if len(layouts) > 1:
        problem = f"Several sheets hold dates: {listed(layout.table.sheet for layout in layouts)}."
        raise AmbiguityError(problem, "sheet", "NAME")
    return layouts[0]


def _holds_a_series(layout: Layout) -> bool:
    return sum(has_number(row, layout.date_column) for row in _dated(layout)[:TOP_ROWS]) > 1


def _dated(layout: Layout) -> list[Row]:
    return [row for row in layout.body if layout.is_date(row.text(layout.date_column))]


def _read(layout: Layout, options: Options, calendar: str | None) -> Reading:
    table, dated = layout.table, _dated(layout)
    column, columns, own = select(layout, dated, options)
    check_undated(layout, dated, column)
    check_widths(layout, own, column)
    rows = [row for row in own if not is_missing(row.cell(column))]
    if not rows:
        raise AmbiguityError(f"The column {quoted(layout.name(column))} has no prices.", "column", "NAME")
    places = [table.place(row) for row in rows]
    # Holidays count too: their dates may be the ones that show whether day or month comes first.
    texts = [row.text(layout.date_column) for row in own]
    every, order = parse_dates(texts, [table.place(row) for row in own], options.date_format)
    moments = with_times(every, layout, own)[[not is_missing(row.cell(column)) for row in own]]
    values, mark = parse_numbers(
        [row.cell(column) for row in rows],
        [f"{place} ({day})" for place, day in zip(places, moments.strftime("%Y-%m-%d"), strict=True)],
        DECIMAL_MARKS.get(options.decimal or ""),
        (cell for row in rows[:500] for i, cell in enumerate(row.cells[:50]) if i != layout.date_column),
        usual="." if table.separator == "," else None,
    )
    name = layout.name(column)
    prices, faults = daily_closes(moments, values, places, signed=is_signed_by_crsp(name, layout.names))
    days = every.tz_localize(None).normalize()
    prices = adjust_for_splits(prices.rename(name), layout, own, days, columns, as_is=calendar == ROWS)
    history = on_calendar(prices, calendar, faults)
    dates, missing = history.closes.index, history.missing
    skipped = {
        "without a price": len(own) - len(rows),
        "of other tickers": len(dated) - len(own),
        "on a date already taken": len(rows) - len(prices),
        "on weekends or holidays": len(prices) - len(history),
        "of titles or notes": len(table.rows) - len(dated) - bool(layout.names),
    }
    sheet = f" of sheet {quoted(table.sheet)}" if table.sheet else ""
    decimal = (
        f", decimal {'point' if mark == '.' else 'comma'}" if isinstance(rows[0].cell(column), str) else ""
    )
    return Reading(
        history,
        [
            f"Prices: {quoted(prices.name)}{sheet}{decimal}",
            f"Dates: {quoted(layout.name(layout.date_column))}, {order} "
            f"({quoted(rows[0].text(layout.date_column))} is {moments[0]:%Y-%m-%d})",
            f"Rows: {len(dates):,}, from {dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}",
            f"Calendar: {history.describe()}; a year has {history.calendar.days_per_year} days",
            *([f"Trading days without a close: {some_dates(missing)}"] if len(missing) else []),
            "Skipped: "
            + (", ".join(f"{count:,} {why}" for why, count in skipped.items() if count) or "none"),
        ],
    )
