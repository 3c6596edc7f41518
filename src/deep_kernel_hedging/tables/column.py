"""A long column as its distinct cells, so that each is understood once however often it repeats."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from deep_kernel_hedging.tables.dates import parse_dates
from deep_kernel_hedging.tables.numerals import Cell, as_text, is_missing, parse_numbers
from deep_kernel_hedging.tables.options import AmbiguityError

SAMPLE = 300  # cells of a column that decide the decimal mark


@dataclass(frozen=True, eq=False)
class Column:
    """Row i holds `cells[codes[i]]`, and is line or row `numbers[i]` of its file."""

    cells: pa.Array  # text, or else floats
    codes: np.ndarray
    numbers: np.ndarray
    word: str

    @classmethod
    def of_cells(cls, cells: Sequence[Cell], numbers: np.ndarray, word: str) -> Self:
        if all(isinstance(cell, float) or not cell for cell in cells):
            array = pa.array([None if cell == "" else cell for cell in cells], pa.float64())
        else:
            array = pa.array([as_text(cell) for cell in cells], pa.string())
        return cls.of_arrow(pa.chunked_array([array]), numbers, word)

    @classmethod
    def of_arrow(cls, array: pa.ChunkedArray, numbers: np.ndarray, word: str) -> Self:
        encoded = (
            array if pa.types.is_dictionary(array.type) else array.dictionary_encode()
        ).combine_chunks()
        cells = encoded.dictionary
        if any(test(cells.type) for test in (pa.types.is_floating, pa.types.is_decimal)):
            # By way of text, so that the 0.1 of a float32 stays 0.1.
            cells, empty = cells.cast(pa.string()).cast(pa.float64()), np.nan
        else:
            cells, empty = pc.utf8_trim(cells.cast(pa.string()), " \t\xa0\"'=\x1a\ufeff"), ""  # type: ignore[assignment]
        cells = pa.concat_arrays([cells.fill_null(empty), pa.array([empty], cells.type)])
        return cls(
            cells, encoded.indices.cast(pa.int32()).fill_null(len(cells) - 1).to_numpy(), numbers, word
        )

    def __getitem__(self, rows: np.ndarray) -> Self:
        """These rows, without the cells that they do not use."""
        codes, used = pd.factorize(self.codes[rows])
        return replace(
            self, cells=self.cells.take(used), codes=codes.astype(np.int32), numbers=self.numbers[rows]
        )

    @property
    def texts(self) -> list[str]:
        return [as_text(cell) for cell in self.cells.to_pylist()]

    def map(self, function: Callable[[str], Any], dtype: Any = None) -> np.ndarray:
        return np.array([function(text) for text in self.texts], dtype=dtype)[self.codes]

    def matches(self, pattern: str) -> np.ndarray:
        found = pc.match_substring_regex(self.cells.cast(pa.string()), pattern, ignore_case=True)
        return found.to_numpy(zero_copy_only=False)[self.codes]

    def places(self, cells: Iterable[int]) -> list[str]:
        """Where each of these cells first stands."""
        first = np.zeros(len(self.cells), dtype=np.int32)
        first[self.codes[::-1]] = self.numbers[::-1]
        return [f"{self.word} {first[cell]}" for cell in cells]

    def floats(self, mark: str) -> np.ndarray:
        """NaN where a cell is empty."""
        if self.cells.type == pa.float64():
            return self.cells.to_numpy()[self.codes]
        plain = pc.match_substring_regex(self.cells, rf"^-?\d*[{mark}]?\d+([eE][-+]?\d\d?)?$")
        values = pc.if_else(plain, pc.replace_substring(self.cells, mark, "."), "nan").cast(pa.float64())
        values, rest = values.to_numpy().copy(), np.flatnonzero(~plain.to_numpy(zero_copy_only=False))
        texts = zip(rest, self.cells.take(rest).to_pylist(), strict=True)
        if written := {int(at): text for at, text in texts if not is_missing(text)}:
            values[list(written)] = parse_numbers(
                list(written.values()), self.places(written), mark, (), None
            )[0]
        return values[self.codes]

    def moments(self, date_format: str | None, beside: "Column | None" = None) -> tuple[np.ndarray, str]:
        """As written, and how they were read. The column `beside` may show if day or month comes first."""
        texts, places = self.texts, self.places(range(len(self.cells)))
        try:
            moments, how = parse_dates(texts, places, date_format)
        except AmbiguityError:
            if beside is None:
                raise
            places += beside.places(range(len(beside.cells)))
            moments, how = parse_dates(texts + beside.texts, places, date_format)
        return moments.tz_localize(None).to_numpy("datetime64[s]")[self.codes], how


def decimal_mark(columns: Iterable[Column], usual: str | None) -> str:
    """The one mark of all these columns of numbers."""
    cells, places = list[str](), list[str]()
    for column in columns:
        if column.cells.type != pa.float64():
            spread = range(0, len(column.cells), 1 + len(column.cells) // SAMPLE)
            sample = {at: text for at in spread if not is_missing(text := column.cells[at].as_py())}
            cells += sample.values()
            places += column.places(sample)
    return parse_numbers(cells, places, None, (), usual)[1] if cells else "."
