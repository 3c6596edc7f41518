"""Which column holds the closes, and which rows or columns belong to the ticker."""

from collections.abc import Iterable
from itertools import pairwise

from deep_kernel_hedging.errors import InputError, advice, warn
from deep_kernel_hedging.readers import price_names as names
from deep_kernel_hedging.readers.price_layout import PriceLayout
from deep_kernel_hedging.tables.cells import Row
from deep_kernel_hedging.tables.numerals import is_number
from deep_kernel_hedging.tables.schema import distinct
from deep_kernel_hedging.tables.vocabulary import mentions, words
from deep_kernel_hedging.text_table import listed, quoted

_NO_CLOSE = names.NOT_CLOSE | names.NOT_PRICE


def select(
    layout: PriceLayout, rows: list[Row], options: names.PriceOptions
) -> tuple[int, list[int], list[Row]]:
    """The column of closes, all of the ticker's columns, and those of the dated `rows` that are its own."""
    width = max(len(layout.names), len(rows[0].cells), len(rows[-1].cells))
    others = [i for i in range(width) if i != layout.date_column]
    symbol = options.symbol
    stacked = _rows_of_symbol(layout, rows, others, symbol)
    if stacked is not None:
        rows, symbol = stacked, None
    elif symbol is not None:
        others = _columns_of_symbol(layout, others, symbol)
    labels = [layout.name(i) for i in range(width)]
    named_by_ticker = symbol is not None and len(others) == 1 and not mentions(labels[others[0]], _NO_CLOSE)
    columns = names.PRICES.columns(labels, rows, options, others).get("price")
    columns = columns or (others if named_by_ticker else _only_numbers(layout, rows, others))
    column = _only_one(layout, rows, columns)
    if options.column is None:
        _remark_on_adjustment(layout, column, others)
    return column, others, rows


def _rows_of_symbol(
    layout: PriceLayout, rows: list[Row], others: list[int], symbol: str | None
) -> list[Row] | None:
    """In a table that stacks tickers, the rows of one. None if no column holds tickers."""
    named = [i for i in others if mentions(layout.name(i), names.SYMBOL) and _labels_rows(layout, rows, i)]
    dates = [row.text(layout.date_column) for row in rows]
    repeated = len(set(dates)) < 0.75 * len(dates)
    texts = [i for i in others if (repeated or symbol) and i not in named and not is_number(rows[0].cell(i))]
    problem = None
    for column in named + texts:
        # A ticker may be written once, at the top of its rows.
        tickers = _filled(row.text(column) for row in rows)
        held = [ticker for ticker in dict.fromkeys(tickers) if ticker]
        if symbol is not None:
            wanted = {symbol} & set(held) or {t for t in held if t.casefold() == symbol.casefold()}
            if wanted:
                return [row for row, ticker in zip(rows, tickers, strict=True) if ticker in wanted]
        explains = repeated and len(set(zip(dates, tickers, strict=True))) > 0.95 * len(dates)
        if (column in named or (explains and not any(":" in t and t[0].isdigit() for t in held))) and held:
            if symbol is not None:
                problem = problem or f"There is no ticker {quoted(symbol)}; the file has {listed(held)}."
            elif len(held) > 1:
                problem = problem or f"The file holds several tickers: {listed(held)}."
    if problem:
        raise InputError(problem, symbol="TICKER")
    return None


def _labels_rows(layout: PriceLayout, rows: list[Row], column: int) -> bool:
    """Tell "Stock" over tickers from "Stock" over prices, and from "Stock Splits" or "Status code"."""
    parts = set(words(layout.name(column)))
    plain = parts <= names.SYMBOL | {"name", "ts", "id"} or bool(parts & {"symbol", "ticker"})
    prices = is_number(rows[0].cell(column)) and len({row.cell(column) for row in rows}) > max(
        2, len(rows) / 2
    )
    return (
        plain
        and not prices
        and not any(is_number(row.cell(column)) and "." in row.text(column) for row in rows[:50])
    )


def _columns_of_symbol(layout: PriceLayout, others: list[int], symbol: str) -> list[int]:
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
        label
        for row in layout.header
        if mentions(row.text(0), names.SYMBOL)
        for label in row.texts()[1:]
        if label
    ]
    problem = f"There is no ticker {quoted(symbol)}; the file has"
    if tickers:
        raise InputError(f"{problem} {listed(dict.fromkeys(tickers))}.", symbol="TICKER")
    raise InputError(f"{problem} the columns {_names(layout, others)}. Leave the symbol out", column="NAME")


def _spread(row: Row, width: int) -> list[str]:
    """A header row in which a merged cell labels every column under it."""
    return _filled(row.text(i) for i in range(width))


def _filled(labels: Iterable[str]) -> list[str]:
    """Each empty label takes the one before it."""
    latest = ""
    return [latest := label or latest for label in labels]


def _only_numbers(layout: PriceLayout, rows: list[Row], others: list[int]) -> list[int]:
    """Without a telling name, a column is taken only if no other could hold prices."""
    numeric = [i for i in others if any(map(is_number, distinct(rows, i, "")[:100]))] or others
    possible = [
        i for i in numeric if not names.is_auxiliary(layout.name(i)) and not _counts_rows(layout, rows, i)
    ]
    if len(possible) == 1:
        name = layout.name(possible[0])
        # A long name is that of a series, such as the Dow Jones Industrial Average.
        if len(words(name)) > 3 or not mentions(name, _NO_CLOSE):
            return possible
    found = f"among {_names(layout, numeric)}" if others else "beside the dates"
    raise InputError(f"No column is clearly the closing price {found}.", column="NAME_OR_NUMBER")


def _counts_rows(layout: PriceLayout, rows: list[Row], column: int) -> bool:
    texts = [row.text(column) for row in rows]
    if column > layout.date_column or not all(map(str.isdecimal, texts)):
        return False
    return layout.names[:1] == [""] or {abs(float(b) - float(a)) for a, b in pairwise(texts)} == {1}


def _only_one(layout: PriceLayout, rows: list[Row], columns: list[int]) -> int:
    if all(row.cell(i) == row.cell(columns[0]) for i in columns[1:] for row in rows):
        return columns[0]
    if len({layout.name(i) for i in columns}) == 1:
        for row in reversed(layout.header):
            labels = _spread(row, max(columns) + 1)
            if len({labels[i] for i in columns}) == len(columns):
                problem = f"The file holds several tickers: {listed(labels[i] for i in columns)}."
                raise InputError(problem, symbol="TICKER")
    raise InputError(f"Several columns may be the close: {_names(layout, columns)}.", column="NAME_OR_NUMBER")


def _remark_on_adjustment(layout: PriceLayout, column: int, others: list[int]) -> None:
    adjusted = [layout.name(i) for i in others if names.is_adjusted_close(layout.name(i))]
    if names.is_adjusted_close(layout.name(column)):
        warn(f"Took {quoted(layout.name(column))}, since there is no unadjusted close.")
    elif adjusted:
        warn(
            f"Took {quoted(layout.name(column))} over {quoted(adjusted[0])}, since options are written "
            f"on the traded price{advice('. For the other, give', column=' '.join(adjusted[0].split()))}."
        )


def _names(layout: PriceLayout, columns: list[int]) -> str:
    labels = [layout.name(i) for i in columns]
    return listed(
        labels if len(set(labels)) == len(labels) else (f"{i + 1}: {layout.name(i)}" for i in columns)
    )
