"""Rows that do not fit their table: those without a date, and those with too many or too few cells."""

import re
from collections import Counter

from deep_kernel_hedging.errors import InputError, warn
from deep_kernel_hedging.readers.price_layout import PriceLayout
from deep_kernel_hedging.readers.price_names import SYMBOL, price_rank
from deep_kernel_hedging.tables.cells import Row
from deep_kernel_hedging.tables.dates import is_written_date
from deep_kernel_hedging.tables.numerals import is_number
from deep_kernel_hedging.tables.vocabulary import date_rank, mentions, words
from deep_kernel_hedging.text_table import quoted


def check_undated(layout: PriceLayout, dated: list[Row], column: int) -> None:
    """Titles and footers are skipped, but never a row that may be a price with a misspelt date."""
    numbers = {row.number for row in dated}
    above = layout.table.rows[: -len(layout.body)]
    for row in above:
        if is_written_date(row.text(layout.date_column)) and is_number(row.cell(column)):
            warn(f"Skipped {layout.table.place(row.number)}, with a date and a number, above the header.")
            break
    doubtful = []
    headers = [_labels(row) for row in layout.header]
    for row in layout.body:
        if row.number in numbers or re.match(r"#(?![#A-Z])", row.text(0)):  # A comment, unlike #VALUE!
            continue
        text, place = row.text(layout.date_column), layout.table.place(row.number)
        inside = dated[0].number < row.number < dated[-1].number
        if inside and _labels(row) in headers:
            continue
        if inside and (date_rank(text) == 0 or price_rank(row.text(column)) == 0):
            raise InputError(f"{place} starts a second table with other columns. Keep one table in the file.")
        priced = is_number(row.cell(column)) and not mentions(text, SYMBOL)
        if (priced and (inside or text[:1].isdigit())) or (inside and re.match(r"\d+[-/.]\w+[-/.]\d", text)):
            raise InputError(f"{place}: {quoted(text)} is not a date. Correct the row or remove it.")
        if priced or text[:1].isdigit() or (inside and any(map(is_number, row.cells))):
            doubtful.append(f"{place} ({quoted(' '.join(row.texts()[:10]).strip())})")
    if doubtful:
        more = f" and {len(doubtful) - 1:,} more" if doubtful[1:] else ""
        warn(f"Skipped {doubtful[0]}{more}, with numbers but no date.")


def check_widths(layout: PriceLayout, rows: list[Row], column: int) -> None:
    """In text, a row with more or fewer cells than the others may have its price in another place."""
    table = layout.table
    if not table.separator:
        return
    usual = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    width = len(layout.names) or usual
    named = max((i + 1 for i, name in enumerate(layout.names) if name), default=width)
    spaces = table.separator.startswith(" ")
    short = []
    for row in rows:
        count = len(row.cells)
        if count > width and (any(row.cells[named:]) or (count > usual and all(row.cells[:width]))):
            raise InputError(
                f"{table.place(row.number)} has {count} cells where {width} are expected: "
                f"{quoted(table.separator.join(row.texts()))}. Quote any cell that contains the separator."
            )
        if count < (width if spaces else min(usual, width)) and row.cell(column):
            short.append(row)
    for row in short:
        if spaces or (row is table.rows[-1] and len(row.cells) == column + 1):
            raise InputError(
                f"{table.place(row.number)} has only {len(row.cells)} of {width} cells, so "
                f"{quoted(row.cell(column))} may be cut off or misplaced. Complete the row or remove it."
            )
    for row in short[:1]:
        warn(f"Check the price {quoted(row.cell(column))}: line {row.number} has fewer cells than the rest.")


def _labels(row: Row) -> list[list[str]]:
    return [words(text) for text in row.texts() if text]
