"""Any supported file as rows of cells, within limits. Its first bytes say what it is, not its name."""

import gzip
import io
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.tables.delimited import SEPARATORS, decode, find_separator, split_rows
from deep_kernel_hedging.tables.numerals import Cell, as_cell, as_text
from deep_kernel_hedging.tables.vocabulary import Vocabulary

# A century of daily prices has 25,000 rows and takes 2 MB.
MAX_BYTES = 64_000_000
MAX_ROWS = 1_000_000
MAX_CELLS = 10_000_000


@dataclass(frozen=True, slots=True)
class Row:
    number: int
    cells: Sequence[Cell]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    def text(self, column: int) -> str:
        return as_text(self.cell(column))

    def texts(self) -> list[str]:
        return [self.text(column) for column in range(len(self.cells))]


@dataclass(frozen=True)
class Table:
    """The rows that are not empty. Only text has a `separator`, and only a workbook a `sheet`."""

    rows: list[Row]
    separator: str | None = None
    sheet: str | None = None

    def place(self, row: Row) -> str:
        return f"{'line' if self.separator else 'row'} {row.number}"


def read_tables(path: Path, encoding: str | None, vocabulary: Vocabulary) -> list[Table]:
    """The table in a file, or one for each visible sheet of a workbook."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError(
            f"There is no such file. Check the path; the working directory is {Path.cwd()}."
        ) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"The file cannot be opened ({reason}). Give the path of a readable file.") from None
    _check_size(size=len(content))
    try:
        content = _unpack(content)
        _check_size(size=len(content))
        if content.startswith(b"PAR1"):
            return [_parquet(content)]
        if content.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
            return _xlsx(content) if content.startswith(b"PK") else _xls(content)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # Each of the libraries has its own many ways to fail on a damaged file.
        raise InputError(
            f"The file is damaged, locked by a password or of an unsupported kind ({type(error).__name__}). "
            "Download it again, or save it as CSV."
        ) from error
    return [_text(decode(content, encoding, vocabulary.known))]


def _check_size(size: int = 0, rows: int = 0, cells: int = 0) -> None:
    for found, limit, unit in (
        (size, MAX_BYTES, "bytes"),
        (rows, MAX_ROWS, "rows"),
        (cells, MAX_CELLS, "cells"),
    ):
        if found > limit:
            raise InputError(
                f"The file is too large: it holds more than the limit of {limit:,} {unit}. "
                "Keep only the daily closes of one ticker."
            )


def _unpack(content: bytes) -> bytes:
    if content.startswith(b"\x1f\x8b"):
        return gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
    if content.startswith(b"PK\3\4"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        _check_size(size=sum(member.file_size for member in archive.infolist()))
        names = [name for name in archive.namelist() if not name.endswith("/") and "__MACOSX" not in name]
        if len(names) == 1:
            return archive.read(names[0])
        if not any(name.startswith("xl/") for name in names):
            raise InputError(
                "The file is an archive, but not an Excel workbook. Unpack it, or save it as CSV."
            )
    return content


def _text(text: str) -> Table:
    _check_size(rows=text.count("\n"), cells=max(text.count(mark) for mark in SEPARATORS[:4]))
    separator = find_separator(text)
    if separator.startswith(" "):
        _check_size(cells=text.count(" "))
    return Table([Row(line, cells) for line, cells in split_rows(text, separator) if any(cells)], separator)


def _parquet(content: bytes) -> Table:
    import pyarrow.parquet

    file = pyarrow.parquet.ParquetFile(io.BytesIO(content))
    shape = file.metadata
    size = sum(shape.row_group(group).total_byte_size for group in range(shape.num_row_groups))
    _check_size(size, shape.num_rows, shape.num_rows * shape.num_columns)
    frame = file.read(use_threads=False).to_pandas(use_threads=False)
    if not isinstance(frame.index, pd.RangeIndex):
        frame = frame.reset_index(allow_duplicates=True)
    levels = range(frame.columns.nlevels)
    header = [Row(0, [str(name) for name in frame.columns.get_level_values(level)]) for level in levels]
    return Table(header + _rows(frame.itertuples(index=False, name=None)))


def _xlsx(content: bytes) -> list[Table]:
    # Not through pandas, which turns a cell such as #DIV/0! into an empty one.
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # About styles and extensions, which do not touch the values.
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        for sheet in sheets:
            sheet.reset_dimensions()  # Some writers state a size that would cut rows off.
        return [_sheet(sheet.title, sheet.iter_rows(values_only=True)) for sheet in sheets]


def _xls(content: bytes) -> list[Table]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)

    def value(cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    sheets = [sheet for sheet in book.sheets() if not sheet.visibility]
    return [_sheet(sheet.name, (map(value, row) for row in sheet.get_rows())) for sheet in sheets]


def _sheet(name: str, values: Iterable[Iterable[object]]) -> Table:
    rows = _rows(values)
    if rows and not any(any(row.cells[1:]) for row in rows):  # A CSV file that landed in the first column.
        text = _text("\n".join(row.text(0) for row in rows))
        return Table(text.rows, text.separator, name)
    return Table(rows, sheet=name)


def _rows(values: Iterable[Iterable[object]]) -> list[Row]:
    rows, count = [], 0
    for number, row in enumerate(values, 1):
        cells = [as_cell(value) for value in row]
        count += len(cells)
        if any(cell != "" for cell in cells):
            rows.append(Row(number, cells))
        _check_size(rows=len(rows), cells=count)
    return rows
