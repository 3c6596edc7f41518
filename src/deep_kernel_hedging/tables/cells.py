"""A table as rows of cells, whatever kind of file it came from and however long it is."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from deep_kernel_hedging.tables.numerals import Cell, as_text

TOP_ROWS = 200  # a header is looked for this far down
Record = tuple[int, Sequence[Cell]]  # a row's number, and its cells before they are trimmed


@dataclass(frozen=True, slots=True)
class Row:
    """The `cells` of one row, which is line or row `number` of its file."""

    number: int
    cells: Sequence[Cell]

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    def text(self, column: int) -> str:
        return as_text(self.cell(column))

    def texts(self) -> list[str]:
        return list(map(as_text, self.cells))


@dataclass(frozen=True)
class Table:
    """Each call of `records` reads from the top, so that a long table need never be held.

    Only text has a `separator`, and only a workbook a `sheet`. Empty rows are left out.
    """

    records: Callable[[], Iterable[Record]]
    separator: str | None = None
    sheet: str | None = None

    @cached_property
    def top(self) -> list[Row]:
        """The rows among which a header may be."""
        return _rows(islice(self.records(), TOP_ROWS))

    @cached_property
    def rows(self) -> list[Row]:
        """All rows at once."""
        return _rows(self.records())

    @property
    def usual_mark(self) -> str | None:
        """The decimal mark to assume where no number shows it."""
        return "." if self.separator == "," else None

    def place(self, number: int) -> str:
        """What a message calls the row `number`."""
        return f"{'line' if self.separator else 'row'} {number}"


def trimmed(cell: Cell) -> Cell:
    """Without padding, and the quotes with which spreadsheets keep a cell as text."""
    return cell.strip().removeprefix('="').strip("'\"").strip() if isinstance(cell, str) else cell


def _rows(records: Iterable[Record]) -> list[Row]:
    rows = (Row(number, list(map(trimmed, cells))) for number, cells in records)
    return [row for row in rows if any(cell != "" for cell in row.cells)]
