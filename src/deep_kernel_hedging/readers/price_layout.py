"""Where a price file's dates and header are. It may have no header, so the dates lead the way to it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.readers.price_names import SYMBOL, PriceOptions, price_rank
from deep_kernel_hedging.tables.cells import TOP_ROWS, Row, Table
from deep_kernel_hedging.tables.dates import in_format, is_numeric_date, is_written_date, parse_dates
from deep_kernel_hedging.tables.numerals import is_number
from deep_kernel_hedging.tables.schema import matching_columns
from deep_kernel_hedging.tables.vocabulary import CLOCK, date_rank, mentions
from deep_kernel_hedging.text_table import listed, quoted

LEFT_COLUMNS = 100  # the dates are looked for this far to the right
FIRST = frozenset({"open", "high", "close"})  # the labels that usually follow the dates


@dataclass(frozen=True)
class PriceLayout:
    table: Table
    names: list[str]  # Empty where the table has no header.
    header: list[Row]  # Every row that may label the columns: names, tickers, units.
    body: list[Row]
    date_column: int
    is_date: Callable[[str], bool]

    def name(self, column: int) -> str:
        return (self.names[column] if column < len(self.names) else "") or f"column {column + 1}"


def find_layout(table: Table, options: PriceOptions) -> PriceLayout:
    """An `InputError` unless one column of `table` holds the dates."""
    top = _with_header_in_line(table)

    @cache
    def is_written(text: str) -> bool:
        return is_written_date(text) or bool(options.date_format and in_format(text, options.date_format))

    def is_any(text: str) -> bool:
        return is_numeric_date(text) or is_written(text)

    wanted = options.date_column
    at, columns = _named_dates(top, is_any, wanted)
    if at is None:
        columns = _unnamed_dates(top, is_written, wanted)
    column = columns[0]
    numeric = sum(is_numeric_date(row.text(column)) for row in top) > sum(
        is_written(row.text(column)) for row in top
    )
    is_date = is_any if numeric or at is not None else is_written
    dated = [i for i, row in enumerate(top) if (at is None or i > at) and is_date(row.text(column))]
    if at is None:
        # "Exported, 2024-01-31" above the header has a date too, but no number beside it.
        first = next((i for i in dated if has_number(top[i], column)), dated[0])
        while first - 1 in dated:
            first -= 1
    else:
        first = dated[0]
    names_at = _names_row(top, at, first, column)
    names = [] if names_at is None else top[names_at].texts()
    if names and at is not None:
        names += [""] * (column + 1 - len(names))
        names[column] = top[at].text(column)
    elif names and table.separator and _lacks_index_name(names, top[first], column):
        names = ["", *names]
    start = max((i for i in (at, names_at) if i is not None), default=-1) + 1
    header = top[max(0, min(start, first) - 4) : first]
    layout = PriceLayout(table, names, header, table.rows[start:], column, is_date)
    _refuse_rival_dates(layout, columns, options)
    return layout


def _with_header_in_line(table: Table) -> list[Row]:
    """The top rows, with any header mended that is one cell short or over for a known reason."""
    for at, (header, row) in enumerate(pairwise(table.rows[:TOP_ROWS]) if table.separator else ()):
        names, surplus = header.texts(), len(row.cells) - len(header.cells)
        if abs(surplus) != 1 or any(len(one.cells) != len(row.cells) for one in table.rows[at + 2 : at + 4]):
            continue
        for i, name in enumerate(names[:LEFT_COLUMNS]):
            if date_rank(name) is None:
                continue
            here, beside = row.text(i), row.text(i + 1)
            counted = _is_long_count(beside) and len(here) < 8
            if surplus == 1 and not is_written_date(here) and (is_written_date(beside) or counted):
                names = ["", *names]  # R writes no label above its row names.
            elif (
                surplus == -1
                and ":" in here
                and is_written_date(here)
                and mentions(header.text(i + 1), CLOCK)
            ):
                del names[i + 1]  # Between spaces, a time is read as part of its date.
            else:
                continue
            return [*table.rows[:at], Row(header.number, names), *table.rows[at + 1 : TOP_ROWS]]
    return table.rows[:TOP_ROWS]


def _named_dates(
    top: list[Row], is_date: Callable[[str], bool], wanted: str | None
) -> tuple[int | None, list[int]]:
    """The row that names the dates, and the columns in it that have an equal claim."""
    found = []
    for at, row in enumerate(top):
        labels = row.texts()[:LEFT_COLUMNS]
        if len(labels) < 2 or any(map(is_written_date, labels)) or sum(map(is_numeric_date, labels)) > 1:
            continue
        ranks = _date_ranks(labels, wanted)
        runs = {i: _run(top[at + 1 :], i, is_date, rank) for i, rank in ranks.items()}
        if longest := max(runs.values(), default=0):
            ranks = {i: rank for i, rank in ranks.items() if 2 * runs[i] > longest}
            found.append((min(longest, 3), at, [i for i in ranks if ranks[i] == min(ranks.values())]))
            if longest >= 3:
                break
    if not found:
        return None, []
    _, best, columns = max(found)
    # Downloads that were joined repeat their header.
    return next(at for at, row in enumerate(top) if row.cells == top[best].cells), columns


def _date_ranks(labels: list[str], wanted: str | None) -> dict[int, int]:
    ranks = {i: rank for i, label in enumerate(labels) if (rank := date_rank(label)) is not None}
    if not wanted:
        return ranks
    # A column's number fits any row, so it does not mark the header.
    return {i: 0 for i in matching_columns(labels, wanted) if i in ranks or not wanted.isdecimal()}


def _run(below: list[Row], column: int, is_date: Callable[[str], bool], rank: int) -> int:
    """How many dates lie under a label before the next header. A weak label cannot vouch for a price."""
    count = 0
    for row in below[:40]:
        text = row.text(column)
        if is_date(text) and (rank == 0 or not is_numeric_date(text) or _is_long_count(text)):
            count += 1
        elif count < 3 and any(date_rank(label) in (0, 1) for label in row.texts()[:LEFT_COLUMNS]):
            break
    return count


def _is_long_count(text: str) -> bool:
    """Such as 20200131 or a Unix time, which pandas writes with `.0` if it has held them as floats."""
    digits = text.removesuffix(".0")
    return digits.isdecimal() and len(digits) >= 8


def _unnamed_dates(top: list[Row], is_written: Callable[[str], bool], wanted: str | None) -> list[int]:
    width = min(max(len(row.cells) for row in top), LEFT_COLUMNS)
    columns = [i for i in matching_columns([], wanted) if i < width] if wanted else list(range(width))

    def is_long_number(text: str) -> bool:
        return is_numeric_date(text) and (bool(wanted) or _is_long_count(text))

    # Without a name, only the first column's numbers pass for dates: the others may be volumes.
    for test, among in ((is_written, columns), (is_long_number, columns[:1])):
        counts = {i: sum(test(row.text(i)) for row in top) for i in among}
        if most := max(counts.values(), default=0):
            if most < 3 and len(top) > 20:
                continue
            return [i for i in among if 2 * counts[i] > most]
    begins = f"it begins {quoted(' '.join(top[0].texts()[:10]))}"
    if wanted:
        raise InputError(f"No column {quoted(wanted)} holds dates; {begins}.", date_column="NAME")
    problem = f"No rows with a date and a price were found; {begins}. Check the file"
    raise InputError(problem, date_format="FORMAT")


def has_number(row: Row, date_column: int) -> bool:
    return any(is_number(cell) for i, cell in enumerate(row.cells[:LEFT_COLUMNS]) if i != date_column)


def _names_row(top: list[Row], at: int | None, first: int, date_column: int) -> int | None:
    """Of the rows above the first date, the one that names the other columns."""

    def labels(i: int) -> list[str]:
        return [text for column, text in enumerate(top[i].texts()) if text and column != date_column]

    def merit(i: int) -> tuple[bool, ...]:
        valued = any(price_rank(label) is not None for label in labels(i))
        full = 2 * len(labels(i)) > max(len(labels(other)) for other in candidates)
        enough = at is None or len(labels(i)) >= len(labels(at))
        return (
            valued and full and enough,
            i == at,
            full,
            not mentions(top[i].text(date_column), SYMBOL),
        )

    nearby = range(max(0, (first if at is None else at) - 3), first)
    # A row with a number under a misspelt date is no header, but pandas calls an unnamed Series 0.
    candidates = [
        i
        for i in nearby
        if labels(i) and (i == at or labels(i) == ["0"] or not all(map(is_number, labels(i))))
    ]
    return max(reversed(candidates), key=merit, default=None)


def _lacks_index_name(names: list[str], first: Row, date_column: int) -> bool:
    """R and pandas can write a header that starts at the second column."""
    return (
        date_column == 0
        and len(names) == len(first.cells) - 1
        and any(price_rank(name) == 0 for name in names)
        and mentions(names[0], FIRST)
    )


def _refuse_rival_dates(layout: PriceLayout, columns: list[int], options: PriceOptions) -> None:
    if len(columns) == 1:
        return
    rows = [row for row in layout.body if any(layout.is_date(row.text(i)) for i in columns)]
    texts = {tuple(row.text(i) for row in rows) for i in columns}
    if len(texts) == 1:
        return
    with suppress(InputError):
        moments = [parse_dates(column, column, options.date_format)[0] for column in texts]
        if len({tuple(column.date) for column in moments}) == 1:
            return
    names = listed(f"{i + 1}: {layout.name(i)}" for i in columns)
    raise InputError(f"Several columns hold dates: {names}.", date_column="NAME_OR_NUMBER")
