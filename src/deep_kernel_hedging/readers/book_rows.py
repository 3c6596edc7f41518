"""Which rows of a book are options or shares, and which of those are on the underlying to hedge."""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from deep_kernel_hedging.errors import ArgumentError, InputError, warn
from deep_kernel_hedging.readers import book_names as names
from deep_kernel_hedging.readers import symbols
from deep_kernel_hedging.readers.book_sections import NOTES, ORDERS, entries
from deep_kernel_hedging.tables.cells import Row, Table
from deep_kernel_hedging.tables.numerals import as_text, is_number
from deep_kernel_hedging.tables.vocabulary import joined, mentions
from deep_kernel_hedging.text_table import listed, quoted

MAX_OPTIONS = 10_000
_TICKER = re.compile(r"[$^]?[A-Z0-9]{1,10}([./ -][A-Z]{1,2})?(:\w{4})?\**|/\w+")


@dataclass
class Holding:
    """One row, with its filled `cells` and their `labels` by role. `read` gathers its numbers and dates."""

    place: str
    cells: dict[str, Any]
    labels: dict[str, str]
    read: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.name = self.text("terms") or self.text("underlying")
        self.symbol = symbols.parse_symbol(self.name)
        self.side = symbols.side_of(self.text("type"))
        self.kind = self._kind()
        self.owner = self._owner()

    def text(self, role: str) -> str:
        return as_text(self.cells.get(role, ""))

    def _kind(self) -> str:
        """Option, shares or other. A future has an expiry too, and some brokers give shares a strike of 0."""
        said, struck = f"{self.text('kind')} {self.text('type')}".strip(), self.text("strike").strip("0.,")
        if self.side or self.symbol or struck or mentions(said, names.OPTION):
            return "option"
        if mentions(said, names.SHARES):
            return "shares"
        if symbols.looks_like_an_option(self.name):
            return "option"
        return "other" if said or "expiry" in self.cells else "shares"

    def _owner(self) -> str:
        """The underlying: from the row's own name or its column, or else the letters that begin its name."""
        named = self.text("underlying")
        if self.symbol and self.symbol.root:
            return symbols.underlying_of(self.symbol.root)
        if self.kind != "option" and _TICKER.fullmatch(self.name):
            return self.name if self.kind == "shares" else named or self.name
        if named and not symbols.looks_like_an_option(named):
            return symbols.SERIES.get(named, named)
        letters = re.match(r"[-. ]*(/?[A-Za-z]+)", named or self.name)
        return letters[1] if letters and self.kind == "option" else ""

    def is_note(self, row: Row) -> bool:
        """Whether it is a total or a remark. NET and SUM are tickers too."""
        if self.symbol or self.side:
            return False
        totals = names.TOTALS - {"net", "sum"} if self.name else names.TOTALS
        if "expiry" not in self.cells and any(mentions(text, totals) for text in row.texts()):
            return not (
                self.kind == "shares" and _TICKER.fullmatch(self.name) and not mentions(self.name, totals)
            )
        counted = is_number(self.cells.get("quantity", "")) and (self.name or "type" in self.cells)
        return not (counted or re.search(r"\d", self.text("strike") + self.text("expiry")))


def holdings(table: Table, options: names.BookOptions, left_out: Counter[str]) -> list[Holding]:
    """The open positions on one underlying. Every other row of `table` is counted in `left_out`."""
    found, heading, under_heading = [], "", False
    for row, cells, labels in entries(table, options, left_out):
        one = Holding(table.place(row.number), cells, labels)
        # thinkorswim writes the ticker alone, then the company with its shares, and then the options.
        if "underlying" not in labels and one.name:
            if not one.owner and (one.symbol or under_heading):
                one.owner = heading
            under_heading = one.owner == one.name and "quantity" not in cells
            heading = one.owner or heading
        if one.is_note(row):
            left_out[NOTES] += 1
        elif joined(one.text("status")) in names.CLOSED:
            left_out["closed or cancelled"] += 1
        else:
            found.append(one)
    if any(joined(one.text("level")) == "summary" for one in found):
        left_out["lots of a position"] = sum(joined(one.text("level")) == "lot" for one in found)
        found = [one for one in found if joined(one.text("level")) != "lot"]
    own = _on_one_underlying(found, options.symbol)
    left_out["of other underlyings"] = len(found) - len(own)
    if not 0 < (count := sum(one.kind == "option" for one in own)) <= MAX_OPTIONS:
        if left_out[ORDERS] and not count:
            raise InputError("It holds orders or trades, and no positions in options. Export the positions.")
        raise InputError(f"The book has {count or 'no'} options. Give 1 to {MAX_OPTIONS:,}, one a row.")
    if len(days := {one.text("report") for one in own} - {""}) > 1:
        raise InputError(f"The book has the positions of several days: {listed(sorted(days))}. Keep one.")
    return own


def _on_one_underlying(found: list[Holding], symbol: str | None) -> list[Holding]:
    """On the only underlying that has options, or on that which the user chose."""
    owners = {symbols.ticker(one.owner): one.owner for one in found if one.kind == "option" and one.owner}
    if not owners:
        if symbol is not None and any(one.kind == "option" for one in found):
            raise ArgumentError("symbol", "has no use, since the book names no underlying. Leave it out.")
        for one in (one for one in found if one.name and any(one.kind == "option" for one in found)):
            raise InputError("It names an underlying, and the options do not. Fill theirs in.").at(one.place)
        return found
    wanted = symbols.ticker(symbols.underlying_of(symbol.upper())) if symbol else next(iter(owners))
    if wanted not in owners or (len(owners) > 1 and symbol is None):
        which = "several underlyings" if symbol is None else f"no options on {quoted(symbol)}, only on"
        raise InputError(
            f"The book has {which}: {listed(sorted(owners.values()))}.", symbol=min(owners.values())
        )
    own, unknown = [], []
    for one in found:
        unnamed = not one.owner and (one.kind == "option" or not one.name)
        if unnamed and len(owners) > 1:
            raise InputError("It names no underlying, and the book has several. Fill it in.").at(one.place)
        if unnamed or symbols.ticker(one.owner) == wanted:
            own.append(one)
        elif one.kind != "option" and not _TICKER.fullmatch(one.owner):
            unknown.append(one.name)
    if unknown:
        warn(f"Left out {listed(unknown)}. If that is the underlying or its future, write it as shares.")
    return own
