"""Daily closes from a file, as it was downloaded or saved."""

import os
from collections import Counter
from dataclasses import replace
from typing import Any

import pandas as pd

from deep_kernel_hedging.errors import ArgumentError, InputError
from deep_kernel_hedging.history.base import History, on_calendar
from deep_kernel_hedging.history.calendars import ROWS, named_calendar
from deep_kernel_hedging.history.checks import checked_series, some_dates
from deep_kernel_hedging.history.closes import daily_closes, is_signed_by_crsp
from deep_kernel_hedging.history.periods import Date
from deep_kernel_hedging.readers.clock import with_times
from deep_kernel_hedging.readers.price_columns import select
from deep_kernel_hedging.readers.price_layout import PriceLayout, find_layout, has_number
from deep_kernel_hedging.readers.price_names import PRICES, PriceOptions
from deep_kernel_hedging.readers.price_rows import check_undated, check_widths
from deep_kernel_hedging.readers.splits import adjust_for_splits
from deep_kernel_hedging.tables.cells import TOP_ROWS, Row, Table
from deep_kernel_hedging.tables.dates import parse_dates
from deep_kernel_hedging.tables.numerals import is_missing, parse_numbers
from deep_kernel_hedging.tables.options import DECIMAL_MARKS
from deep_kernel_hedging.tables.schema import Reading
from deep_kernel_hedging.text_table import counts_in_words, quoted

QUOTES = "The file has strikes. Option quotes are read by data=chain, `dkh quotes` and `dkh hedge --quotes`."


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
    options = dict(column=column, symbol=symbol, date_format=date_format, decimal=decimal)  # noqa: C408
    history = read_history(path, calendar, date_column=date_column, sheet=sheet, encoding=encoding, **options)
    return checked_series(history.between(start, end))


def read_history(path: str | os.PathLike[str], calendar: str | None = None, **options: Any) -> History:
    """As `read_prices`, but with the calendar, and leaving the prices to be checked where they are used."""
    return understand_prices(path, PriceOptions(**options), calendar).content


def understand_prices(
    path: str | os.PathLike[str], options: PriceOptions, calendar: str | None = None
) -> Reading[History]:
    """As `read_history`, with the remarks that `dkh prices` prints."""
    if not isinstance(path, str | os.PathLike) or path == "":
        raise ArgumentError("file", f"must be the path of a price file; got {quoted(path)}.")
    name, top = None if calendar is None else named_calendar(calendar).name, []
    try:
        table = PRICES.open(path, options, lambda sheet: _fit(sheet, options))
        top = table.top
        reading = _read(find_layout(table, options), options, name)
    except InputError as error:
        if any("strike" in text.lower() for row in top for text in row.texts()):
            raise InputError(f"{os.fspath(path)}: {error}\n{QUOTES}") from None
        raise error.at(os.fspath(path)) from error.__cause__
    faults = {date: f"{os.fspath(path)}: {fault}" for date, fault in reading.content.faults.items()}
    return replace(reading, content=replace(reading.content, faults=faults))


def _fit(sheet: Table, options: PriceOptions) -> int:
    """2 for a series, and 1 for a date or two, which a cover sheet may carry as well."""
    try:
        layout = find_layout(sheet, options)
    except InputError as error:
        return 2 * ("date_column" in error.cures and options.date_column is None)
    return 1 + (sum(has_number(row, layout.date_column) for row in _dated(layout)[:TOP_ROWS]) > 1)


def _dated(layout: PriceLayout) -> list[Row]:
    return [row for row in layout.body if layout.is_date(row.text(layout.date_column))]


def _read(layout: PriceLayout, options: PriceOptions, calendar: str | None) -> Reading[History]:
    table, dated = layout.table, _dated(layout)
    column, columns, own = select(layout, dated, options)
    check_undated(layout, dated, column)
    check_widths(layout, own, column)
    rows = [row for row in own if not is_missing(row.cell(column))]
    if not rows:
        raise InputError(f"The column {quoted(layout.name(column))} has no prices.", column="NAME")
    places = [table.place(row.number) for row in rows]
    # Holidays count too: their dates may be the ones that show whether day or month comes first.
    texts = [row.text(layout.date_column) for row in own]
    every, order = parse_dates(texts, [table.place(row.number) for row in own], options.date_format)
    moments = with_times(every, layout, own)[[not is_missing(row.cell(column)) for row in own]]
    values, mark = parse_numbers(
        [row.cell(column) for row in rows],
        [f"{place} ({day})" for place, day in zip(places, moments.strftime("%Y-%m-%d"), strict=True)],
        DECIMAL_MARKS.get(options.decimal or ""),
        (cell for row in rows[:500] for i, cell in enumerate(row.cells[:50]) if i != layout.date_column),
        usual=table.usual_mark,
    )
    name = layout.name(column)
    prices, faults = daily_closes(moments, values, places, signed=is_signed_by_crsp(name, layout.names))
    days = every.tz_localize(None).normalize()
    prices, splits = adjust_for_splits(
        prices.rename(name), layout, own, days, columns, as_is=calendar == ROWS
    )
    history = replace(on_calendar(prices, calendar, faults), splits=splits)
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
    remarks = [
        f"Prices: {quoted(prices.name)}{sheet}{decimal}",
        f"Dates: {quoted(layout.name(layout.date_column))}, {order} "
        f"({quoted(rows[0].text(layout.date_column))} is {moments[0]:%Y-%m-%d})",
        f"Rows: {len(dates):,}, from {dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}",
        f"Calendar: {history.describe()}; a year has {history.calendar.days_per_year} days",
        *([f"Trading days without a close: {some_dates(missing)}"] if len(missing) else []),
        f"Skipped: {counts_in_words(Counter(skipped))}",
    ]
    return Reading(history, remarks, +Counter(skipped))
