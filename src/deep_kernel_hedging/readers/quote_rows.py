"""The rows of a table of quotes as numbers and dates, without those that are not the options asked for."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from deep_kernel_hedging.errors import InputError, warn
from deep_kernel_hedging.readers import symbols
from deep_kernel_hedging.readers.quote_columns import Header
from deep_kernel_hedging.readers.quote_dates import date_quotes
from deep_kernel_hedging.readers.quote_names import NO_OPTION, QuoteOptions
from deep_kernel_hedging.tables.cells import Table
from deep_kernel_hedging.tables.column import Column, decimal_mark, read_columns
from deep_kernel_hedging.tables.numerals import is_missing
from deep_kernel_hedging.tables.vocabulary import mentions, terms_of
from deep_kernel_hedging.text_table import listed, quoted

Columns = dict[str, Column]  # by role
_PRICES = ("strike", "bid", "ask", "price", "underlying", "underlying_bid", "underlying_ask")
_NIGHT = terms_of("night evening overnight afterhours after 盤後 夜盘 夜間")
_TITLE_PRICE = re.compile(r"Last: *(\d[\d.]*)|^[^,]*\(.*\),(\d[\d.]*),")


@dataclass
class QuoteRows:
    """Reads one file after another, and keeps count: each row is a quote, `skipped` or `doubtful`."""

    options: QuoteOptions
    count: int = 0  # rows below the headers
    above: int = 0
    skipped: Counter[str] = field(default_factory=Counter)  # no options, or not those asked for
    doubtful: Counter[str] = field(default_factory=Counter)  # options that the user may miss
    said: dict[str, str] = field(default_factory=dict)  # where each part of a quote came from
    tickers: dict[str, str] = field(default_factory=dict)

    def read(self, table: Table, header: Header) -> list[pd.DataFrame]:
        """A frame for each leg, with moment, expiry, side, strike, bid, ask, underlying, traded and name.

        Where a file has one price, that is both the bid and the ask. `name` is a hash of the contract's.
        """
        columns = read_columns(table, header.row, sorted({i for leg in header.legs for i in leg.values()}))
        self.count += len(next(iter(columns.values())).codes)
        self.above += len(header.titles) + 1
        own = [self._own({role: columns[i] for role, i in leg.items()}, header, leg) for leg in header.legs]
        frames = [self._frame(one, header, table) for one in own if one]
        if len(frames) == 2:
            if not frames[0]["side"].all():  # which symbols would have given
                sides = (1, -1) if header.labelled or _calls_first(*frames) else (-1, 1)
                frames = [frame.assign(side=np.int8(side)) for frame, side in zip(frames, sides, strict=True)]
            self.said["Type"] = "calls and puts side by side"
            self.said["Rows"] = " that count twice, for call and put"
        for name, column in (("date", "moment"), ("expiry", "expiry")):
            if day := getattr(self.options, name):
                chosen = [frame[column].dt.normalize() == pd.Timestamp(day) for frame in frames]
                self.skipped[f"of another {name}"] += sum(int((~one).sum()) for one in chosen)
                frames = [frame[one] for frame, one in zip(frames, chosen, strict=True)]
        return frames

    def _own(self, columns: Columns, header: Header, leg: dict[str, int]) -> Columns:
        """Without notes, repeated headers, futures, other underlyings and other series. It may be empty."""
        key = next(role for role in ("type", "strike", "terms") if role in columns)
        keep = np.ones(len(columns[key].codes), bool)

        def leave(counts: Counter[str], cause: str, rows: np.ndarray) -> None:
            counts[cause] += int((keep & rows).sum())
            keep[rows] = False

        blank = columns[key].map(lambda text: text in ("", header.row.text(leg[key])))
        if (priced := columns.get("price") or columns.get("ask")) and key != "strike":
            leave(self.doubtful, "without a type", blank & priced.map(lambda text: text[:1].isdigit()))
        leave(self.skipped, "of notes or headers", blank)
        if key == "type":
            kinds = columns[key][keep & (others := ~columns[key].map(symbols.side_of))]
            for place, text in zip(kinds.places(range(len(kinds.cells))), kinds.texts, strict=True):
                if not (is_missing(text) or mentions(text, NO_OPTION)):
                    raise InputError(f"{place}: {quoted(text)} is neither call nor put. Write C or P.")
            leave(self.skipped, "of futures or shares", others)
        if not keep.any():
            raise InputError(f"There are no quotes below the header: no row has a {key}. Fill it in.")
        series = columns.get("terms") or columns.get("root")
        roots = [] if series is None else list(map(_root, series.texts))
        leave(self.skipped, "on other underlyings", self._others(columns.get("symbol"), series, roots, keep))
        adjusted = np.array(list(map(symbols.is_adjusted, roots)))[series.codes] if series else ~keep
        if "special" in columns:
            adjusted |= columns["special"].map(lambda flag: flag not in ("", "0"))
        night = columns["session"].map(lambda text: mentions(text, _NIGHT)) if "session" in columns else ~keep
        for cause, rows in (("of adjusted series", adjusted), ("of the night session", night)):
            if (keep & ~rows).any():
                leave(self.doubtful, cause, rows)
            elif keep.any():
                warn(f"All the quotes are {cause}, so their prices may not go with the underlying's close.")
        return {role: column[keep] for role, column in columns.items()} if keep.any() else {}

    def _others(
        self, named: Column | None, series: Column | None, roots: list[str], keep: np.ndarray
    ) -> np.ndarray:
        """The rows on another underlying than the one chosen, as its column or else the roots tell."""
        symbol, owner, known = self.options.symbol, named or series, set(roots)
        names = named.texts if named else [_underlying(root, known, symbol) for root in roots]
        present = sorted({names[code] for code in pd.unique(owner.codes[keep])} - {""}) if owner else []
        self.tickers |= {symbols.ticker(name): name for name in present}
        if symbol is None and len(self.tickers) > 1:
            problem = f"There are options on {listed(self.tickers.values())}."
            raise InputError(problem, symbol=min(self.tickers.values()))
        if symbol is None:
            return ~keep
        if owner is None or symbols.ticker(symbol) not in self.tickers:
            found = listed(self.tickers.values()) or "no underlying"
            raise InputError(f"The file names {found}, not {quoted(symbol)}. Change the symbol.")
        return np.array([symbols.ticker(name) != symbols.ticker(symbol) for name in names])[owner.codes]

    def _frame(self, columns: Columns, header: Header, table: Table) -> pd.DataFrame:
        options, said = self.options, self.said
        usual = table.usual_mark if table.separator else "."
        mark = decimal_mark((columns[role] for role in _PRICES if role in columns), options.decimal, usual)
        numbers = {role: columns[role].floats(mark) for role in (*_PRICES, "volume") if role in columns}
        stated = {"strike": numbers["strike"]} if "strike" in numbers else {}
        if "type" in columns:
            stated["type"] = columns["type"].map(symbols.side_of, np.int8)
        if "expiry" in columns:
            stated["expiry"] = _expiries(columns["expiry"], columns.get("date"), options.date_format)
        given = {"type": np.int8(0)} if header.legs[1:] else dict[str, Any]()
        given |= {"expiry": np.datetime64(pd.Timestamp(options.expiry))} if options.expiry else {}
        coded = _symbol_terms(columns["terms"], stated, len(given | stated) < 3) if "terms" in columns else {}
        terms = given | coded | stated
        for role in ("expiry", "type", "strike"):
            source = role if role in stated else "terms" if coded else None
            said[role.capitalize()] = header.name(source) if source else "as given"
        bid, ask = ("price", "price") if "price" in numbers else ("bid", "ask")
        said["Price"] = header.name("price") if bid == ask else header.mid(bid, ask)
        frame = pd.DataFrame({"bid": numbers[bid], "ask": numbers[ask], "name": np.uint64(0)}, copy=False)
        frame["expiry"] = terms["expiry"].astype("datetime64[D]").astype("datetime64[s]")
        frame["side"], frame["strike"] = terms["type"], terms["strike"]
        for role in {"contract" if "contract" in columns else "terms", "root"} & set(columns):
            frame["name"] ^= pd.util.hash_array(np.array(columns[role].texts, object))[columns[role].codes]
        # A last price is today's only if the option was traded today.
        frame["traded"] = numbers["volume"] != 0 if "volume" in numbers else True
        said["Date"] = date_quotes(frame, columns, header, options, bool(np.all(coded.get("us", False))))
        if options.underlying_file is None:
            frame["underlying"], said["Underlying"] = _spot(numbers, header)
        # An option on a coin is hardly ever worth a whole coin, and hardly ever under a dollar.
        frame["in_coins"] = coded.get("in_coins", False) & (frame["ask"].median() < 1)
        return frame


def _root(text: str) -> str:
    if terms := symbols.parse_symbol(text):
        return terms.root
    return text if re.fullmatch(r"[A-Z.]+\d?", text) else ""


def _underlying(root: str, known: set[str], symbol: str | None) -> str:
    """Weeklies have a W after the root. A `symbol` that is a root stands for that series alone."""
    weekly = root.endswith("W") and root[:-1] in known
    return root if root == symbol else root[:-1] if weekly else symbols.underlying_of(root)


def _symbol_terms(column: Column, stated: dict[str, np.ndarray], needed: bool) -> dict[str, np.ndarray]:
    """What the symbols say. Where a column has `stated` otherwise, it wins, with a warning."""
    parsed = list(map(symbols.parse_symbol, column.texts))
    if None in parsed:
        if not needed:
            return {}
        at = parsed.index(None)
        raise InputError(
            f"{column.places([at])[0]}: {quoted(column.cells[at])} is not an option's symbol such as "
            "SPX240621C05000000. Correct it, or add columns of the expiry, type and strike."
        )
    frame = pd.DataFrame(parsed).rename(columns={"side": "type"}).astype({"type": np.int8})
    terms = {role: frame[role].to_numpy()[column.codes] for role in ("type", "strike", "us", "in_coins")}
    terms["expiry"] = pd.DatetimeIndex(frame["expiry"]).to_numpy("datetime64[D]")[column.codes]
    for role, values in stated.items():
        if role == "expiry":
            days = values.astype("datetime64[D]")
            same = (days == terms[role]) | (np.busday_offset(days, 0, "backward") == terms[role])
        else:  # Some vendors give strikes in thousandths.
            same = np.isnan(values) | np.isin((values / terms[role].clip(-1)).round(3), (1, 1000, 0.001))
        for code in column.codes[~same][:1]:
            warn(
                f"The {role} of {(~same).sum():,} quotes is not that of their symbol, first on "
                f"{column.places([code])[0]}: {quoted(column.cells[code])}. The column's is taken."
            )
    return terms


def _expiries(expiries: Column, dates: Column | None, date_format: str | None) -> np.ndarray:
    if date_format is not None:
        with suppress(InputError):  # the format may be that of the dates alone
            return expiries.moments(date_format, None, series=False)[0]
    return expiries.moments(None, dates, series=False)[0]


def _spot(numbers: dict[str, np.ndarray], header: Header) -> tuple[np.ndarray | float, str]:
    """The underlying's price, and where it came from. Its bid and ask stand in for a zero or a gap."""
    spot = numbers.get("underlying", np.zeros(1))
    if "underlying_bid" in numbers and not (spot > 0).all():
        mid = header.mid("underlying_bid", "underlying_ask")
        spots = np.where(spot > 0, spot, (numbers["underlying_bid"] + numbers["underlying_ask"]) / 2)
        return spots, f"{header.name('underlying')}, or else {mid}" if (spot > 0).any() else mid
    if "underlying" in numbers:
        return spot, header.name("underlying")
    for title in header.titles if "date" not in header.legs[0] else ():
        if match := _TITLE_PRICE.search(",".join(title.texts())):
            return float(match[1] or match[2]), "the title"
    raise InputError("The underlying's price is missing.", underlying_file="FILE", underlying_column="NAME")


def _calls_first(first: pd.DataFrame, second: pd.DataFrame) -> bool:
    """A call less a put falls as the strike rises."""
    both = pd.DataFrame({"gap": first["ask"] - second["ask"], "strike": first["strike"]}).dropna()
    both -= both.groupby([first["moment"], first["expiry"]]).transform("mean")
    if not (slope := (both["gap"] * both["strike"]).sum()):
        raise InputError("It is unclear which side has the calls. Name columns as in call_bid, put_bid.")
    return slope < 0
