"""Which column holds the closes, and which rows or columns belong to the ticker."""

from collections.abc import Iterable
from itertools import islice, pairwise

from deep_kernel_hedging.errors import warn
from deep_kernel_hedging.history.vocabulary import (
    NOT_CLOSE,
    NOT_PRICE,
    SYMBOL,
    is_adjusted_close,
    is_auxiliary,
    price_rank,
)
from deep_kernel_hedging.tables.cells import Row
from deep_kernel_hedging.tables.layout import Layout, matching_columns
from deep_kernel_hedging.tables.numerals import is_missing, is_number
from deep_kernel_hedging.tables.options import AmbiguityError, Options, listed, quoted, spelling
from deep_kernel_hedging.tables.vocabulary import mentions, words


def select(layout: Layout, rows: list[Row], options: Options) -> tuple[int, list[int], list[Row]]:
    """The column of closes, all of the ticker's columns, and those of the dated `rows` that are its own."""
    width = max(len(layout.names), len(rows[0].cells), len(rows[-1].cells))
    others = [i for i in range(width) if i != layout.date_column]
    symbol = options.symbol
    stacked = _rows_of_symbol(layout, rows, others, symbol)
    if stacked is not None:
        rows, symbol = stacked, None
    elif symbol is not None:
        others = _columns_of_symbol(layout, others, symbol)
    if options.column is not None:
        columns = [i for i in matching_columns(layout.names, options.column) if i in others]
        if not columns:
            problem = (
                f"There is no column of prices {quoted(options.column)}; there are {_names(layout, others)}."
            )
            raise AmbiguityError(problem, "column", "NAME")
    elif (
        symbol is not None
        and len(others) == 1
        and not mentions(layout.name(others[0]), NOT_CLOSE | NOT_PRICE)
    ):
        columns = others
    else:
        columns = _best_named(layout, rows, others) or _only_numbers(layout, rows, others)
    column = _only_one(layout, rows, columns)
    if options.column is None:
        _remark_on_adjustment(layout, column, others)
    return column, others, rows


def _rows_of_symbol(
    layout: Layout, rows: list[Row], others: list[int], symbol: str | None
) -> list[Row] | None:
    """In a table that stacks tickers, the rows of one. None if no column holds tickers."""
    named = [i for i in others if mentions(layout.name(i), SYMBOL) and _labels_rows(layout, rows, i)]
    dates = [row.text(layout.date_column) for row in rows]
    repeated = len(set(dates)) < 0.75 * len(dates)
    texts = [i for i in others if (repeated or symbol) and i not in named and not is_number(rows[0].cell(i))]
    problem = None
    for column in named + texts:
        # A ticker may be written once, at the top of its rows.
        tickers = _filled(row.text(column) for row in rows)
        distinct = [ticker for ticker in dict.fromkeys(tickers) if ticker]
        if symbol is not None:
            wanted = {symbol} & set(distinct) or {t for t in distinct if t.casefold() == symbol.casefold()}
            if wanted:
                return [row for row, ticker in zip(rows, tickers, strict=True) if ticker in wanted]
        explains = repeated and len(set(zip(dates, tickers, strict=True))) > 0.95 * len(dates)
        if (
            column in named or (explains and not any(":" in t and t[0].isdigit() for t in distinct))
        ) and distinct:
            if symbol is not None:
                problem = problem or f"There is no ticker {quoted(symbol)}; the file has {listed(distinct)}."
            elif len(distinct) > 1:
                problem = problem or f"The file holds several tickers: {listed(distinct)}."
    if problem:
        raise AmbiguityError(problem, "symbol", "TICKER")
    return None


def _labels_rows(layout: Layout, rows: list[Row], column: int) -> bool:
    """Tell "Stock" over tickers from "Stock" over prices, and from "Stock Splits" or "Status code"."""
    parts = set(words(layout.name(column)))
    plain = parts <= SYMBOL | {"name", "ts", "id"} or bool(parts & {"symbol", "ticker"})
    prices = is_number(rows[0].cell(column)) and len({row.cell(column) for row in rows}) > max(
        2, len(rows) / 2
    )
    return (
        plain
        and not prices
        and not any(is_number(row.cell(column)) and "." in row.text(column) for row in rows[:50])
    )


def _columns_of_symbol(layout: Layout, others: list[int], symbol: str) -> list[int]:
    """In a table with tickers side by side, the columns of one."""
    for row in reversed(layout.header):
        labels = _spread(row, max(others, default=0) + 1)
        if found := [i for i in others if labels[i].casefold() == symbol.casefold()]:
            return found
    ticker = words(symbol)
    # "AAPL.Close" or "Close AAPL"
    if found := [
        i
        for i in others
        if ticker in (words(layout.name(i))[: len(ticker)], words(layout.name(i))[-len(ticker) :])
    ]:
        return found
    tickers = [
        label for row in layout.header if mentions(row.text(0), SYMBOL) for label in row.texts()[1:] if label
    ]
    known = listed(dict.fromkeys(tickers)) or f"the columns {_names(layout, others)}"
    raise AmbiguityError(f"There is no ticker {quoted(symbol)}; the file has {known}.", "symbol", "TICKER")


def _spread(row: Row, width: int) -> list[str]:
    """A header row in which a merged cell labels every column under it."""
    return _filled(row.text(i) for i in range(width))


def _filled(labels: Iterable[str]) -> list[str]:
    """Each empty label takes the one before it."""
    latest = ""
    return [latest := label or latest for label in labels]


def _best_named(layout: Layout, rows: list[Row], others: list[int]) -> list[int]:
    ranks = {i: rank for i in others if (rank := price_rank(layout.name(i))) is not None}
    # "Last updated" and "Close reason" hold no numbers.
    ranks = {i: rank for i, rank in ranks.items() if rank in (0, 3) or _has_numbers(rows, i)}
    best = min(ranks.values(), default=None)
    return [i for i, rank in ranks.items() if rank == best]


def _has_numbers(rows: list[Row], column: int) -> bool:
    filled = (row.cell(column) for row in rows if not is_missing(row.cell(column)))
    return any(map(is_number, islice(filled, 100)))


def _only_numbers(layout: Layout, rows: list[Row], others: list[int]) -> list[int]:
    """Without a telling name, a column is taken only if no other could hold prices."""
    numeric = [i for i in others if _has_numbers(rows, i)] or others
    possible = [i for i in numeric if not is_auxiliary(layout.name(i)) and not _counts_rows(layout, rows, i)]
    if len(possible) == 1:
        name = layout.name(possible[0])
        # A long name is that of a series, such as the Dow Jones Industrial Average.
        if len(words(name)) > 3 or not mentions(name, NOT_CLOSE | NOT_PRICE):
            return possible
    found = f"among {_names(layout, numeric)}" if others else "beside the dates"
    raise AmbiguityError(f"No column is clearly the closing price {found}.", "column", "NAME_OR_NUMBER")


def _counts_rows(layout: Layout, rows: list[Row], column: int) -> bool:
    texts = [row.text(column) for row in rows]
    if column > layout.date_column or not all(map(str.isdecimal, texts)):
        return False
    return layout.names[:1] == [""] or {abs(float(b) - float(a)) for a, b in pairwise(texts)} == {1}


def _only_one(layout: Layout, rows: list[Row], columns: list[int]) -> int:
    if all(row.cell(i) == row.cell(columns[0]) for i in columns[1:] for row in rows):
        return columns[0]
    if len({layout.name(i) for i in columns}) == 1:
        for row in reversed(layout.header):
            labels = _spread(row, max(columns) + 1)
            if len({labels[i] for i in columns}) == len(columns):
                problem = f"The file holds several tickers: {listed(labels[i] for i in columns)}."
                raise AmbiguityError(problem, "symbol", "TICKER")
    raise AmbiguityError(
        f"Several columns may be the close: {_names(layout, columns)}.", "column", "NAME_OR_NUMBER"
    )


def _remark_on_adjustment(layout: Layout, column: int, others: list[int]) -> None:
    adjusted = [layout.name(i) for i in others if is_adjusted_close(layout.name(i))]
    if is_adjusted_close(layout.name(column)):
        warn(f"Took {quoted(layout.name(column))}, since there is no unadjusted close.")
    elif adjusted:
        warn(
            f"Took {quoted(layout.name(column))} over {quoted(adjusted[0])}, since options are written "
            f"on the traded price. For the other, give {spelling('column', ' '.join(adjusted[0].split()))}."
        )


def _names(layout: Layout, columns: list[int]) -> str:
    names = [layout.name(i) for i in columns]
    if len(set(names)) < len(names):
        names = [f"{i + 1}: {name}" for i, name in zip(columns, names, strict=True)]
    return listed(names)
