"""The rows of a book that are positions, out of a statement's sections, titles and totals."""

import re
from collections import Counter
from collections.abc import Iterator

from deep_kernel_hedging.errors import InputError, warn
from deep_kernel_hedging.readers import book_names as names
from deep_kernel_hedging.readers.book_names import BOOKS, BookOptions
from deep_kernel_hedging.readers.symbols import side_of
from deep_kernel_hedging.tables.cells import Row, Table
from deep_kernel_hedging.tables.numerals import Cell, is_missing, is_number
from deep_kernel_hedging.tables.schema import distinct, matching_columns
from deep_kernel_hedging.tables.vocabulary import joined
from deep_kernel_hedging.text_table import listed

PLAIN = ("type", "strike", "expiry", "quantity", "start", "premium")  # the columns of a book without a header
NOTES, ORDERS = "of titles, headers, totals or notes", "of orders or other sections"
_DATUM = re.compile(r"[-+($]*\d[\d.,]*\)?|call|put", re.IGNORECASE)  # which no header has
Entry = tuple[Row, dict[str, Cell], dict[str, str]]  # a row, and by role its filled cells and their labels


def fit(table: Table, options: BookOptions) -> int:
    """1 for a table that has a section of positions, unlike a cover sheet."""
    return int(any(_has_positions(header, options) for header, _ in _sections(table, options)))


def entries(table: Table, options: BookOptions, left_out: Counter[str]) -> Iterator[Entry]:
    """The rows under each header of positions. The others are counted in `left_out`."""
    sections = _sections(table, options)
    left_out[NOTES] += len(table.rows) - sum(len(body) for _, body in sections)
    every = [label for header, _ in sections for label in header.texts()]
    if unknown := [name for name in _ignored(options) if not matching_columns(every, name)]:
        raise InputError(f"There is no column {listed(unknown)} to ignore.", ignore="NAME")
    has_positions = [_has_positions(header, options) for header, _ in sections]
    if not any(has_positions) and names.DEALINGS.isdisjoint(map(joined, every)):
        problem = f"The book has no column named quantity. Start it with the line {','.join(PLAIN[:4])}"
        raise InputError(problem, quantity_column="NAME")
    for (header, body), own in zip(sections, has_positions, strict=True):
        if not (own and body):
            left_out[ORDERS] += len(body)
            continue
        columns = _columns(header, body, options)
        labels = {role: header.text(i) for role, i in columns.items()}
        for row in body:
            cells = {role: cell for role, i in columns.items() if _is_filled(role, cell := row.cell(i))}
            if row.text(0).startswith("# "):
                left_out[NOTES] += 1
            elif table.separator and any(row.cells[len(header.cells) :]) and any(map(is_number, row.cells)):
                problem = "It has more cells than the header. Quote any cell that contains the separator."
                raise InputError(problem).at(table.place(row.number))
            else:
                yield row, cells, labels


def _is_filled(role: str, cell: Cell) -> bool:
    return cell != "" if role == "status" else not is_missing(cell)  # "Closed" is no gap there.


def _sections(table: Table, options: BookOptions) -> list[tuple[Row, list[Row]]]:
    """Each header with the rows below it. Interactive Brokers marks its headers in the second cell."""
    first = table.rows[0]
    sections = [(Row(0, PLAIN), list[Row]())] if side_of(first.text(0)) and is_number(first.cell(1)) else []
    for row in table.rows:
        if row.text(1) == "Header" or (
            not any(map(_DATUM.fullmatch, row.texts())) and BOOKS.merit(row, options) > 1
        ):
            sections.append((row, []))
        elif sections:
            sections[-1][1].append(row)
    return sections


def _has_positions(header: Row, options: BookOptions) -> bool:
    labels = header.texts()
    named = {names.name_of(labels[i]) for i in _read(labels, options)}
    chosen = options.quantity_column
    counted = matching_columns(labels, chosen) if chosen else named.intersection(names.ROLES["quantity"])
    own = header.text(1) != "Header" or "openpositions" in joined(labels[0])
    return bool(counted) and own and named.isdisjoint(names.DEALINGS)


def _columns(header: Row, body: list[Row], options: BookOptions) -> dict[str, int]:
    """Each role's column. One that is left over and could change the hedge stops the command."""
    read = _read(labels := header.texts(), options)
    columns = {role: found[0] for role, found in BOOKS.columns(labels, body, options, read).items()}
    unused = [i for i in read if i not in columns.values()]
    weighty = []
    for i in unused:
        cells = distinct(body, i, labels[i])
        # A column may repeat another, or name the options once more.
        known = any(all(row.cell(i) == row.cell(used) for row in body) for used in columns.values())
        if not known and names.is_weighty(labels[i], cells, columns):
            weighty.append(labels[i] if labels[i] and "," not in labels[i] else str(i + 1))
    if weighty:
        raise InputError(
            f"The columns {listed(weighty)} are not understood, and could change a sign, a size or the "
            "underlying. Rename them to side, quantity, multiplier or underlying if they do",
            ignore=",".join([*_ignored(options), *weighty]),
        )
    if unread := [labels[i] for i in unused if labels[i]]:
        warn(f"These columns of the book are not used: {listed(unread)}.")
    return columns


def _read(labels: list[str], options: BookOptions) -> list[int]:
    ignored = {i for name in _ignored(options) for i in matching_columns(labels, name)}
    return [i for i in range(len(labels)) if i not in ignored]


def _ignored(options: BookOptions) -> list[str]:
    return [name.strip() for name in (options.ignore or "").split(",") if name.strip()]
