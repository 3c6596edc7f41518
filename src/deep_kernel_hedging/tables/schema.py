"""What one kind of table holds, and the one way to find its sheet and its columns from that."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeAlias, TypeVar

import pandas as pd

from deep_kernel_hedging.errors import ArgumentError, InputError
from deep_kernel_hedging.storage import user_path
from deep_kernel_hedging.tables.cells import TOP_ROWS, Row, Table
from deep_kernel_hedging.tables.numerals import as_text, is_missing
from deep_kernel_hedging.tables.opening import HELD, Limits, frame_table, open_tables
from deep_kernel_hedging.tables.options import Options, column_option
from deep_kernel_hedging.tables.vocabulary import joined
from deep_kernel_hedging.text_table import listed, quoted

Content = TypeVar("Content")
Source: TypeAlias = str | os.PathLike[str] | pd.DataFrame


@dataclass(frozen=True)
class Reading(Generic[Content]):
    """The `content` of a file, lines for people on how it was read, and the rows `dropped`, by cause."""

    content: Content
    remarks: list[str]
    dropped: Counter[str]


@dataclass(frozen=True)
class Schema:
    """The columns of one kind of table.

    Args:
        roles: The names of each column, with their ranks; 0 is surest. Earlier roles choose first.
        rank: A column's claim to a role, given the role, its label, its name's rank and its distinct cells.
            None is no claim. This tells the two uses of a name apart, and finds a column by what it holds.
        name: A label as `roles` would spell it.
        words: Any further word of a header, which helps to tell one encoding from another.
        limits: The most bytes, rows and cells.
    """

    roles: Mapping[str, Mapping[str, int]]
    rank: Callable[[str, str, int | None, list[str]], int | None]
    name: Callable[[str], str] = joined
    words: frozenset[str] = frozenset()
    limits: Limits = field(default_factory=lambda: HELD)

    def open(self, source: Source, options: Options, fit: Callable[[Table], int]) -> Table:
        """The table in `source`. Of a workbook's sheets, that which the options name or that best `fit`s."""
        if isinstance(source, pd.DataFrame):
            tables = [frame_table(source)]
        else:
            known = self.words.union(*self.roles.values())
            tables = open_tables(user_path(source), options.encoding, known, self.limits)
        sheets = [table.sheet for table in tables if table.sheet]
        if options.sheet is not None:
            if not sheets:
                raise ArgumentError("sheet", "has no use, since the file is not a workbook. Leave it out.")
            tables = [table for table in tables if str(table.sheet).casefold() == options.sheet.casefold()]
            if not tables:
                problem = f"There is no sheet {quoted(options.sheet)}; the workbook has {listed(sheets)}."
                raise InputError(problem, sheet="NAME")
        if not (tables := [table for table in tables if table.top]):
            raise InputError("The file is empty. Download or save it again.")
        fits = list(map(fit, tables)) if tables[1:] else [0]
        best = [table for table, one in zip(tables, fits, strict=True) if one == max(fits)]
        if len(best) > 1 and max(fits) > 0:
            raise InputError(
                f"Several sheets could be read: {listed(one.sheet for one in best)}.", sheet="NAME"
            )
        return max(best, key=lambda table: len(table.top))

    def merit(self, row: Row, options: Options) -> int:
        """How many of a row's cells name a column, which makes it the header."""
        chosen = {options.column_of(role) for role in self.roles}
        names = {label if label in chosen else self.name(label) for label in row.texts()[:TOP_ROWS]}
        return len(names & chosen.union(*self.roles.values()))

    def columns(
        self, labels: Sequence[str], body: Sequence[Row], options: Options, among: Iterable[int] | None = None
    ) -> dict[str, list[int]]:
        """For each role that is filled, the columns with the best claim to it, out of those `among`."""
        free, found = list(range(len(labels)) if among is None else among), {}
        for role in self.roles:
            if (wanted := options.column_of(role)) is not None:
                alike = [i for i in free if self.name(labels[i]) == self.name(wanted) != ""]
                found[role] = [i for i in matching_columns(labels, wanted) if i in free] or alike
                if not found[role]:
                    problem = (
                        f"There is no column {quoted(wanted)}; there are {listed(labels[i] for i in free)}."
                    )
                    raise InputError(problem, **{column_option(role): "NAME"})
        cells = {i: distinct(body, i, labels[i]) for i in free if not any(i in one for one in found.values())}
        for role, names in self.roles.items():
            claims = {i: self.rank(role, labels[i], names.get(self.name(labels[i])), cells[i]) for i in cells}
            if role not in found and (ranks := [rank for rank in claims.values() if rank is not None]):
                found[role] = [i for i, rank in claims.items() if rank == min(ranks)]
                cells = {i: texts for i, texts in cells.items() if i not in found[role]}
        return found


def distinct(body: Iterable[Row], column: int, label: str) -> list[str]:
    """What a column holds, each text once, without gaps and without a repeat of its `label`."""
    texts = map(as_text, dict.fromkeys(row.cell(column) for row in body))
    return [text for text in texts if text != label and not is_missing(text)]


def ranked(text: str, *others: frozenset[str]) -> dict[str, int]:
    """The names in `text`, the earlier the surer, and then each set of `others`."""
    groups = [*({joined(name)} for name in text.split()), *others]
    return {name: rank for rank, group in reversed(list(enumerate(groups))) for name in group}


def matching_columns(labels: Sequence[str], wanted: str) -> list[int]:
    """The columns with this name, in any case and punctuation, or else the one with this number."""
    return (
        [i for i, label in enumerate(labels) if label == wanted]
        or [i for i, label in enumerate(labels) if joined(label) == joined(wanted) != ""]
        or ([int(wanted) - 1] if wanted.isdecimal() and len(wanted) < 9 and int(wanted) > 0 else [])
    )
