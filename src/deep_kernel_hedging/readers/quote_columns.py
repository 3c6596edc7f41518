"""Which column of a table holds what: its header, and the role of each column."""

from dataclasses import dataclass

from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.readers.quote_names import QUOTES, QuoteOptions, name_and_side
from deep_kernel_hedging.readers.symbols import parse_symbol
from deep_kernel_hedging.tables.cells import Row, Table
from deep_kernel_hedging.tables.numerals import is_number
from deep_kernel_hedging.tables.options import column_option
from deep_kernel_hedging.text_table import listed, quoted

_OF_ONE_SIDE = ("bid", "ask", "price", "terms", "contract", "volume", "traded")
_WANTED = {
    "strike": "the strikes, so these may not be option quotes",
    "expiry": "the expiry dates",
    "type": "whether each is a call or a put",
}


@dataclass(frozen=True)
class Header:
    """`legs` has each role's column, once for every option of a row: twice where calls stand beside puts."""

    row: Row
    titles: list[Row]  # all that stands above it
    legs: list[dict[str, int]]
    labelled: bool  # whether the header says that the first of two legs is the call

    def name(self, role: str) -> str:
        labels = (self.row.text(leg[role]) or f"column {leg[role] + 1}" for leg in self.legs)
        return "/".join(map(quoted, dict.fromkeys(labels)))

    def mid(self, bid: str, ask: str) -> str:
        return f"the mid of {self.name(bid)} and {self.name(ask)}"


def fit(table: Table, options: QuoteOptions) -> int:
    """1 for a table whose header names what quotes need, unlike a cover sheet."""
    return int(max(QUOTES.merit(row, options) for row in table.top) > 2)


def find_header(table: Table, options: QuoteOptions) -> Header:
    """An `InputError` unless `table` has a column for each part of a quote."""
    at = max(range(len(table.top)), key=lambda i: QUOTES.merit(table.top[i], options))
    header, body = table.top[at], table.top[at + 1 :]
    if not body:
        raise InputError("There are no quotes below the header. Download or save the file again.")
    names, sides = zip(*map(name_and_side, header.texts()), strict=True)
    claims = QUOTES.columns(header.texts(), body, options)
    for role, found in claims.items():
        if sides[found[0]] and options.column_of(role):  # C_LAST stands for P_LAST too
            claims[role] = [i for i, name in enumerate(names) if name == names[found[0]]]
    shared = {role: found[0] for role, found in claims.items() if role not in _OF_ONE_SIDE}
    legs, labelled = [dict(shared)], False
    priced = [claims[role] for role in ("bid", "ask", "price") if role in claims]
    if "type" not in claims and any(len(found) == 2 for found in priced):
        legs.append(dict(shared))
        labelled = all({sides[i] for i in found} == {1, -1} for found in priced)
    unused = ["price"] if {"bid", "ask"} <= set(claims) and options.column is None else []
    for role, found in claims.items():
        if role in _OF_ONE_SIDE and len(found) == len(legs):
            for leg, column in zip(legs, sorted(found, key=lambda i: -sides[i]), strict=True):
                leg[role] = column
        elif len(legs) == 1 and (
            role == "terms" or len({tuple(row.text(i) for row in body) for i in found}) == 1
        ):
            legs[0][role] = found[0]
        elif len(legs) == 1 and hasattr(options, option := column_option(role)) and role not in unused:
            rivals = listed(f"{i + 1}: {header.text(i)}" for i in found)
            raise InputError(f"Several columns may hold the {role}: {rivals}.", **{option: "NUMBER"})
    for leg in legs:
        _settle(leg, header, body, options, sided=len(legs) == 2)
    return Header(header, table.top[:at], legs, labelled)


def _settle(leg: dict[str, int], header: Row, body: list[Row], options: QuoteOptions, *, sided: bool) -> None:
    """Keep the roles that will be used, and refuse a table that lacks one."""

    def drop(*roles: str) -> None:
        for role in roles:
            leg.pop(role, None)

    def lacks(what: str, role: str) -> InputError:
        cures = {column_option(role): "NAME"} | ({"expiry": "YYYY-MM-DD"} if role == "expiry" else {})
        return InputError(f"No column gives {what}; the file has {listed(header.texts())}.", **cures)

    if "contract" in leg and any(parse_symbol(row.text(leg["contract"])) for row in body):
        leg.setdefault("terms", leg["contract"])
    for role, what in _WANTED.items():
        given = (role == "type" and sided) or (role == "expiry" and options.expiry)
        if role not in leg and "terms" not in leg and not given:
            raise lacks(what, role)
    if options.column is None and "bid" in leg and "ask" in leg:
        # Beside a bid and an ask, a close that is the same for all of a day's options is the underlying's.
        if "price" in leg and "date" in leg and {"underlying", "underlying_bid"}.isdisjoint(leg):
            closes = {(row.text(leg["date"]), row.text(leg["price"])) for row in body}
            if len(closes) == len(dict(closes)) <= len(body) / 2 and all(is_number(one) for _, one in closes):
                leg["underlying"] = leg["price"]
        drop("price", "volume", *(["traded"] if "date" in leg or options.date else []))
    elif options.bid_column or options.ask_column:
        raise lacks(*(("the asks", "ask") if "bid" in leg else ("the bids", "bid")))
    elif "price" in leg:
        drop("bid", "ask")
    else:
        raise lacks("the options' prices, or their bids and asks", "price")
    if options.underlying_file is not None:
        drop("underlying")
    if options.underlying_file or not {"underlying_bid", "underlying_ask"} <= set(leg):
        drop("underlying_bid", "underlying_ask")
