"""A long column as its distinct cells, so that each is understood once however often it repeats."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import count, dropwhile, islice
from operator import itemgetter
from typing import Any, Self

import numpy as np
import pandas as pd

from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.tables.cells import Record, Row, Table, trimmed
from deep_kernel_hedging.tables.dates import parse_dates
from deep_kernel_hedging.tables.numerals import Cell, as_text, is_missing, is_number, parse_numbers
from deep_kernel_hedging.tables.options import DECIMAL_MARKS
from deep_kernel_hedging.text_table import quoted

SAMPLE = 300  # cells of a column that decide the decimal mark
ROWS_AT_ONCE = 500


@dataclass(frozen=True, eq=False)
class Column:
    """Row i holds `cells[codes[i]]`, and is line or row `numbers[i]` of `table`."""

    cells: Sequence[Cell]
    codes: np.ndarray
    numbers: np.ndarray
    table: Table

    def __getitem__(self, rows: np.ndarray) -> Self:
        """These rows, without the cells that they do not use."""
        codes, used = pd.factorize(self.codes[rows])
        cells = [self.cells[code] for code in used]
        return replace(self, cells=cells, codes=codes.astype(np.int32), numbers=self.numbers[rows])

    @property
    def texts(self) -> list[str]:
        return list(map(as_text, self.cells))

    def map(self, function: Callable[[str], Any], dtype: Any = bool) -> np.ndarray:
        """`function` of each row's text."""
        return np.array([function(text) for text in self.texts], dtype=dtype)[self.codes]

    def places(self, cells: Iterable[int]) -> list[str]:
        """Where each of these cells first stands."""
        first = np.zeros(len(self.cells), dtype=np.int32)
        first[self.codes[::-1]] = self.numbers[::-1]
        return [self.table.place(first[cell]) for cell in cells]

    def floats(self, mark: str) -> np.ndarray:
        """Each row's number under the decimal `mark`, and NaN where its cell is empty."""
        is_plain = re.compile(rf"-?\d*[{mark}]?\d+([eE][-+]?\d\d?)?").fullmatch
        values, written = np.full(len(self.cells), np.nan), {}
        for at, cell in enumerate(self.cells):
            if isinstance(cell, float) or is_plain(cell):
                values[at] = cell if isinstance(cell, float) else float(cell.replace(",", "."))
            elif not is_missing(cell):
                written[at] = cell
        if written:
            values[list(written)] = parse_numbers([*written.values()], self.places(written), mark, (), None)[
                0
            ]
        return values[self.codes]

    def moments(self, date_format: str | None, beside: Self | None, series: bool) -> tuple[np.ndarray, str]:
        """As `parse_dates`, for each row. The column `beside` may show if day or month comes first."""
        texts, places = self.texts, self.places(range(len(self.cells)))
        try:
            moments, how = parse_dates(texts, places, date_format, series=series)
        except InputError as error:
            if beside is None or not isinstance(error.cures.get("date_format"), tuple):
                raise
            others = [text for text in beside.texts if not is_missing(text)]
            places += ["another column"] * len(others)
            moments, how = parse_dates(texts + others, places, date_format, series=series)
        return moments.tz_localize(None).to_numpy("datetime64[s]")[self.codes], how


def read_columns(table: Table, header: Row, wanted: Sequence[int]) -> dict[int, Column]:
    """The `wanted` columns of all rows below `header`. A note too short to fill them leaves them empty."""
    width, records = len(header.cells), dropwhile(lambda record: record[0] <= header.number, table.records())
    codes_of = {i: defaultdict[Cell, int](count().__next__) for i in wanted}
    numbers, parts = [], defaultdict(list)
    while batch := list(islice(records, ROWS_AT_ONCE)):
        rows = [one[1] if len(one[1]) == width else _fitted(table, header, one, max(wanted)) for one in batch]
        numbers.append(np.fromiter(map(itemgetter(0), batch), np.int32))
        for i, codes in codes_of.items():
            parts[i].append(np.fromiter(map(codes.__getitem__, map(itemgetter(i), rows)), np.int32))
    lines = np.concatenate(numbers)
    return {
        i: Column([*map(trimmed, codes_of[i])], np.concatenate(parts.pop(i)), lines, table) for i in wanted
    }


def _fitted(table: Table, header: Row, record: Record, last: int) -> Sequence[Cell]:
    """A row of text with too many or too few cells is a note, or else its numbers may be misplaced."""
    (number, cells), width = record, len(header.cells)
    if len(cells) > width and not any(map(trimmed, cells[width:])):
        return cells
    if not table.separator or (last < len(cells) < width and not any(header.cells[len(cells) + 1 :])):
        return [*cells, *[""] * width]
    if sum(is_number(trimmed(cell)) for cell in cells) < 2:
        return [""] * width
    raise InputError(
        f"line {number} has {len(cells)} cells where {width} are expected: "
        f"{quoted(table.separator.join(map(str, cells)))}. Complete the row, or quote any cell that contains "
        "the separator."
    )


def decimal_mark(columns: Iterable[Column], decimal: str | None, usual: str | None) -> str:
    """The one mark of all these columns of numbers, unless the option `decimal` gives it."""
    cells, places = list[Cell](), list[str]()
    for column in columns if decimal is None else ():
        spread = range(0, len(column.cells), 1 + len(column.cells) // SAMPLE)
        sample = {at: column.cells[at] for at in spread if not is_missing(column.cells[at])}
        cells += sample.values()
        places += column.places(sample)
    return parse_numbers(cells, places, None, (), usual)[1] if cells else DECIMAL_MARKS[decimal or "point"]
