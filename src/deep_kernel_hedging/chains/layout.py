"""Which column of a table holds what: its header, and the role of each column."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from deep_kernel_hedging.chains.options import QuoteOptions, column_option
from deep_kernel_hedging.chains.vocabulary import OCC, ROLES, name_and_side, side_of
from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.tables.cells import Row, Table
from deep_kernel_hedging.tables.layout import TOP_ROWS, matching_columns
from deep_kernel_hedging.tables.numerals import is_missing, is_number
from deep_kernel_hedging.tables.options import AmbiguityError, listed, quoted

_OF_ONE_SIDE = ("bid", "ask", "price", "contract", "volume", "traded")
_WANTED = {"expiry": "the expiry dates", "strike": "the strikes", "type": "whether each is a call or a put"}


@dataclass(frozen=True)
class Layout:
    """`legs` has each role's column, once for every option of a row: twice where calls stand beside puts."""

    header: Row
    titles: str  # all that stands above the header
    legs: list[dict[str, int]]
    labelled: bool  # whether the header says that the first of two legs is the call

    def name(self, role: str) -> str:
        columns = dict.fromkeys(leg[role] for leg in self.legs)
        return " and ".join(quoted(self.header.text(i) or f"column {i + 1}") for i in columns)


def find_layout(table: Table, options: QuoteOptions) -> Layout:
    top = table.rows[:TOP_ROWS]
    if not top:
        raise InputError("The file is empty. Download or save it again.")
    at = max(range(len(top)), key=lambda i: _merit(top[i], options))
    header, body = top[at], top[at + 1 :]
    if not body:
        raise InputError("There are no quotes below the header. Download or save the file again.")
    claims = _claims(header, body, options)
    shared = {role: found[0][0] for role, found in claims.items() if role not in _OF_ONE_SIDE}
    legs, labelled = [dict(shared)], False
    priced = [claims[role] for role in ("bid", "ask", "price") if role in claims]
    if "type" not in claims and any(len(found) == 2 for found in priced):
        legs.append(dict(shared))
        labelled = all({side for _, side in found} == {1, -1} for found in priced)
    unused = ["price"] if {"bid", "ask"} <= set(claims) and options.column is None else []
    for role, found in claims.items():
        if role in _OF_ONE_SIDE and len(found) == len(legs):
            for leg, (column, _) in zip(legs, sorted(found, key=lambda one: -one[1]), strict=True):
                leg[role] = column
        elif len({tuple(row.text(i) for row in body) for i, _ in found}) == 1 and len(legs) == 1:
            legs[0][role] = found[0][0]
        elif len(legs) == 1 and hasattr(options, option := column_option(role)) and role not in unused:
            names = listed(f"{i + 1}: {header.text(i)}" for i, _ in found)
            raise AmbiguityError(f"Several columns may hold the {role}: {names}.", option, "NUMBER")
    for leg in legs:
        _settle(leg, header, body, options, sided=len(legs) == 2)
    return Layout(header, "\n".join(",".join(row.texts()) for row in top[:at]), legs, labelled)


def _merit(row: Row, options: QuoteOptions) -> int:
    """How many roles a row names."""
    labels = row.texts()[:TOP_ROWS]
    names = {name_and_side(label)[0] for label in labels if not is_number(label)}
    return sum(
        not names.isdisjoint(known) or options.column_of(role) in labels for role, known in ROLES.items()
    )


def _claims(header: Row, body: list[Row], options: QuoteOptions) -> dict[str, list[tuple[int, int]]]:
    """For each role, the columns with the best claim to it, and the side that each is labelled with."""
    labels = header.texts()
    names, sides = zip(*map(name_and_side, labels), strict=True)
    claims, taken = {}, set()
    for role in ROLES:
        if (wanted := options.column_of(role)) is not None:
            found = [i for i in matching_columns(labels, wanted) if i < len(labels)]
            if not found or any(sides[i] for i in found):  # `last` stands for C_LAST and P_LAST
                name = names[found[0]] if found else name_and_side(wanted)[0]
                found = [i for i in range(len(labels)) if names[i] == name != ""]
            if not found:
                problem = f"There is no column {quoted(wanted)}; the file has {listed(labels)}."
                raise AmbiguityError(problem, column_option(role), "NAME")
            claims[role] = [(i, sides[i]) for i in found]
            taken |= set(found)
    for role, known in ROLES.items():
        ranks = {}
        for i in sorted(set(range(len(labels))) - taken):
            cells = [text for row in body if not is_missing(text := row.text(i)) and text != labels[i]]
            rank = known.get(names[i])
            if role == "contract" and _name_contracts(cells, ticker=names[i] in ROLES["symbol"]):
                rank = len(known) if rank is None else rank
            if rank is not None and _can_hold(role, cells):
                ranks[i] = rank
        if ranks and role not in claims:
            claims[role] = [(i, sides[i]) for i, rank in ranks.items() if rank == min(ranks.values())]
            taken |= {i for i, _ in claims[role]}
    return claims


def _mostly(tests: Iterable[object]) -> bool:
    results = list(map(bool, tests))
    return 2 * sum(results) > len(results)


def _name_contracts(cells: list[str], *, ticker: bool = True) -> bool:
    """OCC symbols do. So do many long names such as NIFTY24JAN21000CE, under the head of a `ticker`."""
    long = {cell for cell in cells if len(cell) > 8 and re.search(r"\d{3}", cell)}
    return _mostly(OCC.fullmatch(cell) for cell in cells) or (ticker and len(long) > 3)


def _can_hold(role: str, cells: list[str]) -> bool:
    """Some names have two uses: `underlying` is a price or a ticker, and `type` may be the style."""
    if role == "underlying":
        return _mostly(is_number(cell) and not re.fullmatch(r"\d{6}", cell) for cell in cells)
    if role == "symbol":
        return not _name_contracts(cells)
    if role == "type":
        return any(map(side_of, set(cells))) or _mostly(cell == "XX" for cell in cells) or not cells
    return True


def _settle(leg: dict[str, int], header: Row, body: list[Row], options: QuoteOptions, *, sided: bool) -> None:
    """Keep the roles that will be used, and refuse a table that lacks one."""

    def drop(*roles: str) -> None:
        for role in roles:
            leg.pop(role, None)

    def lacks(what: str, role: str) -> AmbiguityError:
        problem = f"No column gives {what}; the file has {listed(header.texts())}."
        return AmbiguityError(problem, column_option(role), "NAME")

    has_symbols = "contract" in leg and _mostly(OCC.fullmatch(row.text(leg["contract"])) for row in body)
    if "strike" not in leg and not has_symbols and options.strike_column is None:
        raise lacks("the strikes, so these may not be option quotes", "strike")
    for role, what in _WANTED.items():
        if role not in leg and not has_symbols and not (sided and role == "type"):
            raise lacks(what, role)
    if options.column is None and "bid" in leg and "ask" in leg:
        # Beside a bid and an ask, a close that is the same for all of a day's options is the underlying's.
        if "price" in leg and "date" in leg and {"underlying", "underlying_bid"}.isdisjoint(leg):
            closes = {(row.text(leg["date"]), row.text(leg["price"])) for row in body}
            if len(closes) == len(dict(closes)) <= len(body) / 2 and all(is_number(one) for _, one in closes):
                leg["underlying"] = leg["price"]
        drop("price", "volume", *(["traded"] if "date" in leg else []))
    elif options.bid_column or options.ask_column:
        raise lacks(*(("the asks", "ask") if "bid" in leg else ("the bids", "bid")))
    elif "price" in leg:
        drop("bid", "ask")
    else:
        raise lacks("the options' prices, or their bids and asks", "price")
    if options.underlying_file is not None:
        drop("underlying")
    if options.underlying_file or "underlying" in leg or not {"underlying_bid", "underlying_ask"} <= set(leg):
        drop("underlying_bid", "underlying_ask")
    if options.date is not None and "date" in leg:
        raise InputError(f"The file has dates, in {quoted(header.text(leg['date']))}. Leave the date out.")
