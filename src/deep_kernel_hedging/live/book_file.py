"""A book of options from a file, as it was typed or exported."""

import os
import re
from dataclasses import dataclass
from typing import Any

import pandas as pd

from deep_kernel_hedging.errors import InputError, check_number, warn
from deep_kernel_hedging.live.contract import Contract, each_named
from deep_kernel_hedging.storage import user_path
from deep_kernel_hedging.tables.cells import Row, Table, read_tables
from deep_kernel_hedging.tables.dates import parse_dates
from deep_kernel_hedging.tables.layout import TOP_ROWS
from deep_kernel_hedging.tables.numerals import as_cell, is_missing, is_number, parse_numbers
from deep_kernel_hedging.tables.options import DECIMAL_MARKS, AmbiguityError, Options, listed, quoted
from deep_kernel_hedging.tables.vocabulary import CURRENCIES, Vocabulary, mentions, terms_of, words

MAX_OPTIONS = 10_000
NEEDED = ("type", "strike", "expiry", "quantity")
NUMBERS = ("strike", "quantity", "premium", "multiplier")
# Of two columns for one purpose, the one whose name comes first here is taken.
HEADS = {
    "type": "type optiontype callput putcall cp pc cpflag right kind option typ tipo",
    "strike": "strike strikeprice exerciseprice k basispreis",
    "expiry": "expiry expirydate expiration expirationdate expires expdate exp maturity maturitydate "
    "verfall verfallstag fälligkeit échéance vencimiento scadenza",
    "quantity": "quantity qty units contracts lots position size amount anzahl menge quantité cantidad",
    "start": "start startdate tradedate opendate opened date beginn",
    "premium": "premium tradeprice prämie prime prima",
    "side": "side direction buysell longshort action",
    "multiplier": "multiplier contractsize lotsize",
    "underlying": "underlying underlyingsymbol ticker",
}
NAMES = {role: ["".join(words(name)) for name in names.split()] for role, names in HEADS.items()}
PUT = dict.fromkeys(("c", "call", "calls", "ce"), False) | dict.fromkeys(("p", "put", "puts", "pe"), True)
SIGN = dict.fromkeys(terms_of("b buy bought long"), 1) | dict.fromkeys(terms_of("s sell sold short"), -1)
TOTALS = terms_of("total totals sum net summe gesamt")
VOCABULARY = Vocabulary(terms_of(" ".join(HEADS.values())), frozenset(), frozenset(), lambda _: None)


def read_book(
    path: str | os.PathLike[str] | pd.DataFrame,
    *,
    date_format: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> list[Contract]:
    """Read the options in a CSV, text, Excel or Parquet file, or in a DataFrame, in their order.

    The columns are `type`, `strike`, `expiry` and `quantity`, and perhaps `start` and `premium`. The options
    are those of `read_prices`, and are needed only where the file is ambiguous.
    """
    options = Options(date_format=date_format, decimal=decimal, encoding=encoding)
    name = "The book" if isinstance(path, pd.DataFrame) else os.fspath(path)
    try:
        if isinstance(path, pd.DataFrame):
            lines = [path.columns, *path.itertuples(index=False)]
            tables = [Table([Row(number, list(map(as_cell, line))) for number, line in enumerate(lines)])]
        else:
            tables = read_tables(user_path(path), encoding, VOCABULARY)
        books = list(filter(None, map(_header, tables)))
        if len(books) > 1:
            raise InputError(
                f"Several sheets hold a book: {listed(one.table.sheet for one in books)}. Keep one."
            )
        if not books:
            raise InputError(_no_header(tables))
        return books[0].contracts(options)
    except AmbiguityError as error:
        error.args = (f"{name}: {error.args[0]}", *error.args[1:])
        raise
    except InputError as error:
        raise InputError(f"{name}: {error}") from error.__cause__


def _word(text: str) -> str:
    return "".join(words(text))


def _columns(row: Row) -> dict[str, int]:
    heads = ["".join(word for word in words(text) if word not in CURRENCIES - {"p"}) for text in row.texts()]
    found = {role: [name for name in names if name in heads] for role, names in NAMES.items()}
    return {role: heads.index(names[0]) for role, names in found.items() if names}


def _header(table: Table) -> "_Book | None":
    for at, row in enumerate(table.rows[:TOP_ROWS]):
        if (columns := _columns(row)).keys() >= set(NEEDED):
            if unread := [text for i, text in enumerate(row.texts()) if text and i not in columns.values()]:
                warn(f"These columns of the book are not used: {listed(unread)}.")
            return _Book(table, columns, len(row.cells), table.rows[at + 1 :])
    if table.rows and _word(table.rows[0].text(0)) in PUT:
        roles = (*NEEDED, "start", "premium")
        return _Book(table, {role: column for column, role in enumerate(roles)}, len(roles), table.rows)
    return None


def _no_header(tables: list[Table]) -> str:
    if all(len(table.rows) < 2 for table in tables):
        return f"The book has no options. Give the line {','.join(NEEDED)}, and below it one for each option."
    found = max((_columns(row) for table in tables for row in table.rows[:TOP_ROWS]), key=len, default={})
    missing = " or ".join(role for role in NEEDED if role not in found)
    return f"The book has no column named {missing}. Start it with the line {','.join(NEEDED)}."


@dataclass(frozen=True)
class _Book:
    table: Table
    columns: dict[str, int]  # of each role
    width: int
    body: list[Row]

    def text(self, row: Row, role: str) -> str:
        there = role in self.columns and not is_missing(row.cell(self.columns[role]))
        return row.text(self.columns[role]) if there else ""

    def contracts(self, options: Options) -> list[Contract]:
        rows = list(filter(self._is_option, self.body))
        if not 0 < len(rows) <= MAX_OPTIONS:
            raise InputError(f"The book has {len(rows):,} options. Give 1 to {MAX_OPTIONS:,}, one a row.")
        if len(names := {self.text(row, "underlying").upper() for row in rows} - {""}) > 1:
            raise InputError(f"The book has several underlyings: {listed(sorted(names))}. Keep one.")
        each_named(self._check, rows, self.table.place)
        values = self._numbers(rows, options) | self._dates(rows, options)

        def contract(row: Row) -> Contract:
            terms = {role: values[row.number, role] for role in HEADS if (row.number, role) in values}
            if side := SIGN.get(_word(self.text(row, "side"))):
                if side > 0 > terms["quantity"]:
                    raise InputError("It is bought, but its quantity is negative. Correct one of the two.")
                terms["quantity"] = side * abs(terms["quantity"])
            check_number("multiplier", multiplier := terms.pop("multiplier", 1), above=0)
            terms["quantity"] *= multiplier
            return Contract(**terms, put=PUT[_word(self.text(row, "type"))], place=self.table.place(row))

        return each_named(contract, rows, self.table.place)

    def _is_option(self, row: Row) -> bool:
        """Totals, notes and comments are not."""
        has_terms = re.search(r"\d", self.text(row, "strike") + self.text(row, "expiry"))
        typed = _word(self.text(row, "type")) in PUT
        total = not self.text(row, "expiry") and any(mentions(text, TOTALS) for text in row.texts())
        return not row.text(0).startswith("# ") and bool(typed or (has_terms and not total))

    def _check(self, row: Row) -> None:
        if self.table.separator and any(row.cells[self.width :]):
            raise InputError("It has more cells than the header. Quote any cell that contains the separator.")
        for role in NEEDED:
            if not self.text(row, role):
                raise InputError(f"The {role} is missing.")
        for role, known, wanted in (("type", PUT, "call or put"), ("side", SIGN, "buy or sell")):
            if (text := self.text(row, role)) and _word(text) not in known:
                raise InputError(f"The {role} must be {wanted}; got {quoted(text)}.")
        for role in NUMBERS:
            if (text := self.text(row, role)) and not is_number(row.cell(self.columns[role])):
                raise InputError(f"The {role} must be a number; got {quoted(text)}.")

    def _numbers(self, rows: list[Row], options: Options) -> dict[tuple[int, str], Any]:
        found = {
            role: [(row, row.cell(self.columns[role])) for row in rows if self.text(row, role)]
            for role in NUMBERS
        }
        values: dict[tuple[int, str], Any] = {}
        for role, given in found.items():
            if given:
                numbers, _ = parse_numbers(
                    [cell for _, cell in given],
                    [self.table.place(row) for row, _ in given],
                    DECIMAL_MARKS.get(options.decimal or ""),
                    (cell for column in found.values() for _, cell in column),
                    usual="." if self.table.separator == "," else None,
                )
                values |= {(row.number, role): one for (row, _), one in zip(given, numbers, strict=True)}
        return values

    def _dates(self, rows: list[Row], options: Options) -> dict[tuple[int, str], Any]:
        # Both columns together, since either may be the one that shows whether day or month comes first.
        dated = [(row, role) for role in ("expiry", "start") for row in rows if self.text(row, role)]
        texts, places = [self.text(*one) for one in dated], [self.table.place(row) for row, _ in dated]
        moments, _ = parse_dates(texts, places, options.date_format)
        # In a history two digits of a year are in the past, but an expiry may be years ahead.
        days = [(moment + pd.DateOffset(years=100 * (moment.year < 1970))).date() for moment in moments]
        return {(row.number, role): day for (row, role), day in zip(dated, days, strict=True)}
