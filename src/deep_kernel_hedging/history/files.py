"""Daily closes from a file, as it was downloaded or saved."""

import os
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from deep_kernel_hedging.errors import ArgumentError, InputError
from deep_kernel_hedging.history.checks import daily_closes, warn
from deep_kernel_hedging.history.columns import select
from deep_kernel_hedging.history.dates import parse_dates
from deep_kernel_hedging.history.layout import Layout, find_layout
from deep_kernel_hedging.history.numerals import is_missing, is_number, parse_numbers
from deep_kernel_hedging.history.options import DECIMAL_MARKS, AmbiguityError, Options, listed, quoted
from deep_kernel_hedging.history.tables import Row, Table, read_tables
from deep_kernel_hedging.history.vocabulary import SYMBOL, date_rank, mentions, price_rank, words


@dataclass(frozen=True)
class Reading:
    """The closes of a file, and lines for people that say how it was understood."""

    prices: pd.Series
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
) -> pd.Series:
    """Read daily closes from a CSV, text, Excel or Parquet file.

    Returns float64 prices named after their column, on unique timezone-naive dates, oldest first.
    The options are needed only where a file is ambiguous, and the `InputError` then names the one to give.

    Args:
        column: The column of prices, by name or by number from 1.
        symbol: The ticker to take from a file that holds several.
        date_format: A `strptime` format, such as `%d/%m/%Y`.
        decimal: The decimal mark, `point` or `comma`.
        date_column: The column of dates, by name or by number from 1.
        sheet: The name of a workbook's sheet.
        encoding: The encoding of a text file.
    """
    given = (column, symbol, date_format, decimal, date_column, sheet, encoding)
    # A config turns a ticker such as 7203 into a number.
    return understand(path, Options(*(None if value is None else str(value) for value in given))).prices


def understand(path: str | os.PathLike[str], options: Options) -> Reading:
    if not isinstance(path, str | os.PathLike) or path == "":
        raise ArgumentError("file", f"must be the path of a price file; got {quoted(path)}.")
    try:
        tables = read_tables(Path(os.path.expanduser(path)), options.encoding)  # noqa: PTH111 (never raises)
        return _read(_only_layout(tables, options), options)
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from error.__cause__


def _only_layout(tables: list[Table], options: Options) -> Layout:
    if options.sheet is not None:
        sheets = [table.sheet for table in tables if table.sheet]
        tables = [table for table in tables if (table.sheet or "").casefold() == options.sheet.casefold()]
        if not sheets:
            raise InputError("The file is not a workbook, so it has no sheets. Leave that option out.")
        if not tables:
            problem = f"There is no sheet {quoted(options.sheet)}; the workbook has {listed(sheets)}."
            raise AmbiguityError(problem, "sheet", "NAME")
    layouts, failures = [], []
    for table in sorted(tables, key=lambda table: -len(table.rows)) or [Table([])]:
        try:
            layouts.append(find_layout(table, options))
        except AmbiguityError as error:
            failures.append(error)
            if not options.date_column:  # The sheet has dates, only too many.
                raise
        except InputError as error:
            failures.append(error)
    if not layouts:
        raise failures[0]
    # A cover sheet may carry a date or two.
    layouts = [layout for layout in layouts if len(_dated(layout)) > 2] or layouts if layouts[1:] else layouts
    if len(layouts) > 1:
        problem = f"Several sheets hold dates: {listed(layout.table.sheet for layout in layouts)}."
        raise AmbiguityError(problem, "sheet", "NAME")
    return layouts[0]


def _dated(layout: Layout) -> list[Row]:
    return [row for row in layout.body if layout.is_date(row.text(layout.date_column))]


def _read(layout: Layout, options: Options) -> Reading:
    table, dated = layout.table, _dated(layout)
    column, own = select(layout, dated, options)
    _check_undated(layout, dated, column)
    _check_widths(layout, own, column)
    rows = [row for row in own if not is_missing(row.cell(column))]
    if not rows:
        raise AmbiguityError(f"The column {quoted(layout.name(column))} has no prices.", "column", "NAME")
    places = [table.place(row) for row in rows]
    # Holidays count too: their dates may be the ones that show whether day or month comes first.
    texts = [row.text(layout.date_column) for row in own]
    moments, order = parse_dates(texts, [table.place(row) for row in own], options.date_format)
    moments = moments[[not is_missing(row.cell(column)) for row in own]]
    values, mark = parse_numbers(
        [row.cell(column) for row in rows],
        [f"{place} ({day})" for place, day in zip(places, moments.strftime("%Y-%m-%d"), strict=True)],
        DECIMAL_MARKS.get(options.decimal or ""),
        (cell for row in rows[:500] for i, cell in enumerate(row.cells[:50]) if i != layout.date_column),
        usual="." if table.separator == "," else None,
    )
    prices = daily_closes(moments, values, places).rename(layout.name(column))
    skipped = {
        "without a price": len(own) - len(rows),
        "of other tickers": len(dated) - len(own),
        "on a date already taken": len(rows) - len(prices),
        "of titles or notes": len(table.rows) - len(dated) - bool(layout.names),
    }
    sheet = f" of sheet {quoted(table.sheet)}" if table.sheet else ""
    decimal = (
        f", decimal {'point' if mark == '.' else 'comma'}" if isinstance(rows[0].cell(column), str) else ""
    )
    return Reading(
        prices,
        [
            f"Prices: {quoted(prices.name)}{sheet}{decimal}",
            f"Dates: {quoted(layout.name(layout.date_column))}, {order} "
            f"({quoted(rows[0].text(layout.date_column))} is {moments[0]:%Y-%m-%d})",
            f"Rows: {len(prices):,}, from {prices.index[0]:%Y-%m-%d} to {prices.index[-1]:%Y-%m-%d}",
            "Skipped: "
            + (", ".join(f"{count:,} {why}" for why, count in skipped.items() if count) or "none"),
        ],
    )


def _check_undated(layout: Layout, dated: list[Row], column: int) -> None:
    """Titles and footers are skipped, but never a row that may be a price with a misspelt date."""
    numbers, doubtful = {row.number for row in dated}, []
    headers = [_labels(row) for row in layout.header]
    for row in layout.body:
        text = row.text(layout.date_column)
        if (
            row.number in numbers
            or _labels(row) in headers[:-1] + headers[-1:]
            and not is_number(row.cell(column))
        ):
            continue
        if row.text(0).startswith("#") and not re.match(r"#[#A-Z]", row.text(0)):
            continue
        place, inside = layout.table.place(row), dated[0].number < row.number < dated[-1].number
        if inside and (date_rank(text) == 0 or price_rank(row.text(column)) == 0):
            raise InputError(f"{place} starts a second table with other columns. Keep one table in the file.")
        priced = is_number(row.cell(column)) and not mentions(text, SYMBOL)
        if (priced and (inside or text[:1].isdigit())) or (inside and re.match(r"\d+[-/.]\w+[-/.]\d", text)):
            raise InputError(f"{place}: {quoted(text)} is not a date. Correct the row or remove it.")
        if priced or text[:1].isdigit() or (inside and any(map(is_number, row.cells))):
            doubtful.append(f"{place} ({quoted(' '.join(row.texts()[:10]).strip())})")
    if doubtful:
        more = f" and {len(doubtful) - 1:,} more" if doubtful[1:] else ""
        warn(f"Skipped {doubtful[0]}{more}: it has numbers but no date.")


def _labels(row: Row) -> list[list[str]]:
    return [words(text) for text in row.texts() if text]


def _check_widths(layout: Layout, rows: list[Row], column: int) -> None:
    """In text, a row with more or fewer cells than the others may have its price in another place."""
    table = layout.table
    if not table.separator:
        return
    usual = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    named = len(layout.names) or usual
    short = []
    for row in rows:
        if any(row.cells[named:]) or (len(row.cells) > max(usual, named) and all(row.cells[:named])):
            raise InputError(
                f"{table.place(row)} has {len(row.cells)} cells where {named} are expected: "
                f"{quoted(table.separator.join(row.texts()))}. Put quotes around a cell that contains the separator."
            )
        if len(row.cells) < (named if table.separator[0] == " " else min(usual, named)) and row.cell(column):
            short.append(row)
    for row in short:
        if table.separator[0] == " " or (row is table.rows[-1] and len(row.cells) == column + 1):
            raise InputError(
                f"{table.place(row)} has only {len(row.cells)} of {named} cells, so {quoted(row.cell(column))} "
                "may be cut off or in the wrong column. Complete the row or remove it."
            )
    if short:
        warn(
            f"Check the price {quoted(short[0].cell(column))}: {table.place(short[0])} has fewer cells than the others."
        )
