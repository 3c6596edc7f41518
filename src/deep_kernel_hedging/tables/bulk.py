"""A table of millions of rows, read column by column. Only its top is ever held as rows of cells."""

import bz2
import csv
import gzip
import io
import lzma
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.progress import progress_bar
from deep_kernel_hedging.tables.cells import Row, Table, read_tables
from deep_kernel_hedging.tables.column import Column
from deep_kernel_hedging.tables.delimited import decode, find_encoding, find_separator, split_rows
from deep_kernel_hedging.tables.layout import TOP_ROWS
from deep_kernel_hedging.tables.numerals import is_number
from deep_kernel_hedging.tables.options import quoted
from deep_kernel_hedging.tables.vocabulary import Vocabulary

MAX_BYTES = 4_000_000_000
MAX_ROWS = 10_000_000
SMALL = 1 << 20  # bytes of text up to which a file is read row by row, which forgives more
SLOW = 20_000_000  # bytes from which reading shows its progress
_PACKED: dict[bytes, Any] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
    b"\x28\xb5\x2f\xfd": lambda file: pa.CompressedInputStream(file, "zstd"),
}


@dataclass(frozen=True)
class Source:
    """A table whose `top` is known. `whole` says that there is no more of it."""

    path: Path
    top: Table
    whole: bool = True
    encoding: str | None = None  # of text that is not whole; Parquet has none

    def columns(self, header: Row, wanted: Sequence[int]) -> dict[int, Column]:
        """The `wanted` columns of all rows below `header`."""
        word = "line" if self.top.separator else "row"
        if self.whole:
            rows = [row for row in self.top.rows if row.number > header.number]
            rows = [row for row in rows if self._fits(row, header, max(wanted))]
            numbers = np.array([row.number for row in rows], dtype=np.int32)
            return {i: Column.of_cells([row.cell(i) for row in rows], numbers, word) for i in wanted}
        with _explained(), ExitStack() as stack:
            read = self._text if self.encoding else self._parquet
            bar = stack.enter_context(progress_bar("Reading", 100, "%", show=self.path.stat().st_size > SLOW))
            parts, count, skipped = [], 0, list[int]()
            for batch, share in read(stack, header, wanted, skipped):
                parts.append([one.dictionary_encode() if _is_text(one) else one for one in batch.columns])
                count += len(batch)
                # Rows are much alike, so a file that is far too long is known from its first part.
                check_rows(count if count < MAX_ROWS / 20 else max(count, count / share / 1.25))
                bar.update(round(100 * share) - bar.n)
        numbers = np.delete(np.arange(count + len(skipped), dtype=np.int32), skipped) + header.number + 1
        return {
            i: Column.of_arrow(pa.chunked_array([part[n] for part in parts]), numbers, word)
            for n, i in enumerate(wanted)
        }

    def _fits(self, row: Row, header: Row, last: int) -> bool:
        """False for a note. A row of numbers with too many or too few cells may have them misplaced."""
        filled = max(i for i, cell in enumerate(header.cells) if cell != "")
        if last < len(row.cells) and not any(row.cells[len(header.cells) :]) and len(row.cells) >= filled:
            return True
        if sum(map(is_number, row.cells)) < 2:
            return False
        if self.top.separator:
            raise InputError(
                f"line {row.number} has {len(row.cells)} cells where {len(header.cells)} are expected: "
                f"{quoted(self.top.separator.join(row.texts()))}. Complete the row, or quote any cell that "
                "contains the separator."
            )
        return True

    def _text(
        self, stack: ExitStack, header: Row, wanted: Sequence[int], skipped: list[int]
    ) -> Iterator[tuple[pa.RecordBatch, float]]:
        separator, refusals = str(self.top.separator), []
        widths = [len(row.cells) for row in self.top.rows if row.number > header.number]
        width = max(widths, key=widths.count, default=0)
        width = width if max(wanted) < width <= len(header.cells) + 1 else len(header.cells)

        def misfit(row: Any) -> str:
            cells = next(csv.reader([row.text], delimiter=separator), [])
            if sum(is_number(cell.strip()) for cell in cells) < 2:
                skipped.append(row.number - header.number - 1)
                return "skip"
            refusals.append(
                f"line {row.number} has {len(cells)} cells where {width} are expected: {quoted(row.text)}. "
                "Complete the row, or quote any cell that contains the separator."
            )
            return "error"

        file, stream = _open(stack, self.path)
        names, size = [str(i) for i in wanted], self.path.stat().st_size
        try:
            for batch in pyarrow.csv.open_csv(
                stream,
                pyarrow.csv.ReadOptions(
                    use_threads=False,
                    block_size=SMALL,
                    skip_rows=header.number,
                    column_names=[str(i) for i in range(width)],
                    encoding=self.encoding,
                ),
                pyarrow.csv.ParseOptions(
                    delimiter=separator, ignore_empty_lines=False, invalid_row_handler=misfit
                ),
                pyarrow.csv.ConvertOptions(
                    include_columns=names, column_types=dict.fromkeys(names, pa.string())
                ),
            ):
                yield batch, 1 if file.closed else file.tell() / size
        except pa.ArrowInvalid:
            if refusals:
                raise InputError(refusals[0]) from None
            raise

    def _parquet(
        self, stack: ExitStack, header: Row, wanted: Sequence[int], skipped: list[int]
    ) -> Iterator[tuple[pa.RecordBatch, float]]:
        file, done = stack.enter_context(pyarrow.parquet.ParquetFile(self.path)), 0
        names = [header.text(i) for i in wanted]
        for batch in file.iter_batches(SMALL // 8, columns=names, use_threads=False):
            done += len(batch)
            yield batch.select(names), done / file.metadata.num_rows


def open_tables(path: Path, encoding: str | None, vocabulary: Vocabulary) -> list[Source]:
    """The table in a file, or one for each visible sheet of a workbook."""
    if path.is_file():
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"The file is past the limit of {MAX_BYTES / 1e9:g} GB. {_SMALLER}")
        with _explained(), ExitStack() as stack:
            file, stream = _open(stack, path)
            head = stream.read(SMALL + 1)
            if head.startswith(b"PAR1") and stream is file:
                return [Source(path, _parquet_top(path), whole=False)]
            if not head.startswith((b"PAR1", b"PK\3\4", b"\xd0\xcf\x11\xe0")):
                whole = len(head) <= SMALL
                if not whole:  # Cut between two characters, also where each takes several bytes.
                    head = head[: head.rfind(b"\n") + 1]
                    head += b"\0" * (len(head) % 2)
                encoding = encoding or find_encoding(head, vocabulary.known)
                text = decode(head, encoding, vocabulary.known)
                separator = find_separator(text)
                if whole or not separator.startswith(" "):
                    text = text if whole else "\n".join(text.split("\n")[:TOP_ROWS])
                    rows = [Row(line, cells) for line, cells in split_rows(text, separator) if any(cells)]
                    return [Source(path, Table(rows, separator), whole, encoding)]
    return [Source(path, table) for table in read_tables(path, encoding, vocabulary)]


_SMALLER = "Keep one underlying, or fewer years."


def check_rows(count: float) -> None:
    if count > MAX_ROWS:
        raise InputError(f"There are more rows than the limit of {MAX_ROWS:,}. {_SMALLER}")


def _open(stack: ExitStack, path: Path) -> tuple[IO[bytes], IO[bytes]]:
    """The file, and its content once unpacked."""
    file = stack.enter_context(path.open("rb"))
    start = file.peek(8)
    for mark, unpack in _PACKED.items():
        if start.startswith(mark):
            return file, stack.enter_context(unpack(file))
    if start.startswith(b"PK\3\4"):
        archive = zipfile.ZipFile(file)
        names = [name for name in archive.namelist() if not name.endswith("/") and "__MACOSX" not in name]
        if len(names) == 1:
            return file, stack.enter_context(archive.open(names[0]))
        file.seek(0, io.SEEK_SET)
    return file, file


def _parquet_top(path: Path) -> Table:
    with pyarrow.parquet.ParquetFile(path) as file:
        check_rows(file.metadata.num_rows)
        rows = [Row(0, file.schema_arrow.names)]
        for batch in file.iter_batches(TOP_ROWS, use_threads=False):
            cells = [["" if cell is None else str(cell) for cell in one.to_pylist()] for one in batch.columns]
            rows += [Row(number, row) for number, row in enumerate(zip(*cells, strict=True), 1)]
            break
    return Table(rows)


def _is_text(array: pa.Array) -> bool:
    return pa.types.is_string(array.type) or pa.types.is_large_string(array.type)


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except PermissionError as error:
        raise InputError(f"The file cannot be opened ({error.strerror}). Give a readable file.") from None
    except Exception as error:  # Each of the libraries has its own many ways to fail on a damaged file.
        reason = quoted(" ".join(str(error).split()))
        raise InputError(
            f"The file is damaged, cut short or of an unsupported kind ({reason}). "
            "Download it again, or save it as CSV."
        ) from error
