"""The columns of one table as quotes: a row for each option, with its terms and its prices."""

import re
from collections import Counter
from contextlib import suppress

import numpy as np
import pandas as pd

from deep_kernel_hedging.chains.layout import Layout
from deep_kernel_hedging.chains.options import QuoteOptions
from deep_kernel_hedging.chains.vocabulary import NO_OPTION, OCC, side_of
from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.history.periods import parse_date
from deep_kernel_hedging.tables.bulk import Source
from deep_kernel_hedging.tables.column import Column, decimal_mark
from deep_kernel_hedging.tables.dates import parse_dates
from deep_kernel_hedging.tables.numerals import is_missing
from deep_kernel_hedging.tables.options import DECIMAL_MARKS, AmbiguityError, listed, quoted
from deep_kernel_hedging.tables.vocabulary import mentions, words

_NUMBERS = ("strike", "bid", "ask", "price", "underlying", "underlying_bid", "underlying_ask", "volume")
_TITLE_DATE = re.compile(r"[A-Z][a-z]{2,8} \d\d?,? \d{4}|\d{4}-\d\d-\d\d")
_TITLE_PRICE = re.compile(r"Last: *(\d[\d.]*)|^[^,]*\(.*\),(\d[\d.]*),", re.MULTILINE)


def read_rows(
    source: Source, layout: Layout, options: QuoteOptions, skipped: Counter[str], tickers: dict[str, str]
) -> tuple[pd.DataFrame, dict[str, str]]:
    """The quotes, and where each of their parts came from.

    `skipped` counts the other rows by cause, and `tickers` gathers the underlyings, both over all files.
    The frame has moment, expiry, side, strike, bid, ask, underlying, traded, and a number for the contract's
    name. Where a file has one price, that is both the bid and the ask.
    """
    columns = source.columns(layout.header, sorted({i for leg in layout.legs for i in leg.values()}))
    frames, said = [], dict[str, str]()
    for leg in layout.legs:
        own = _own_rows({role: columns[i] for role, i in leg.items()}, layout, leg, options, skipped, tickers)
        usual = "." if source.top.separator in (",", None) else None
        mark = DECIMAL_MARKS.get(options.decimal or "") or decimal_mark(
            (own[role] for role in _NUMBERS if role in own and role != "volume"), usual
        )
        frames.append(_frame(own, layout, options, mark, said))
    if len(frames) == 2:
        calls_first = layout.labelled or _calls_first(*frames)
        for frame, side in zip(frames, (1, -1) if calls_first else (-1, 1), strict=True):
            frame["side"] = np.int8(side)
        said["Type"] = "calls and puts side by side"
    return pd.concat(frames, ignore_index=True), said


def _own_rows(
    columns: dict[str, Column],
    layout: Layout,
    leg: dict[str, int],
    options: QuoteOptions,
    skipped: Counter[str],
    distinct: dict[str, str],
) -> dict[str, Column]:
    """Without notes, repeated headers, futures and the options on other underlyings."""
    key = next(role for role in ("type", "strike", "contract") if role in columns)
    keep = ~columns[key].map(lambda text: not text or text == layout.header.text(leg[key]), bool)
    if key == "type":
        others = keep & (columns[key].map(side_of, np.int8) == 0)
        kinds = columns[key][others]
        for at, text in enumerate(kinds.texts):
            if not (is_missing(text) or mentions(text, NO_OPTION)):
                raise InputError(
                    f"{kinds.places([at])[0]}: {quoted(text)} is neither call nor put. Write C or P."
                )
        skipped["of futures or shares"] += int(others.sum())
        keep &= ~others
        if "strike" in columns:
            skipped["without a type"] += int(
                (columns[key].matches("^$") & columns["strike"].matches(r"^\d")).sum()
            )
    if not keep.any():
        raise InputError("There are no quotes below the header. Download or save the file again.")
    owner = columns.get("symbol") or columns.get("contract")
    names = [] if owner is None else (owner := owner[keep]).texts
    names = names if "symbol" in columns else _roots(names)
    distinct |= {_ticker(name): name for name in sorted(names) if name}
    if options.symbol is None and len(distinct) > 1:
        raise AmbiguityError(
            f"There are options on {listed(distinct.values())}.", "symbol", min(distinct.values())
        )
    if options.symbol is not None:
        if owner is None or _ticker(options.symbol) not in distinct:
            found = listed(distinct.values()) or "no underlying"
            raise InputError(f"The file names {found}, not {quoted(options.symbol)}. Change the symbol.")
        own = np.array([_ticker(name) == _ticker(options.symbol) for name in names])[owner.codes]
        skipped["on other underlyings"] += int((~own).sum())
        keep[keep] = own
    return {role: column[keep] for role, column in columns.items() if role != "symbol"}


def _ticker(name: str) -> str:
    """^SPX and spx are one."""
    return "".join(words(name.upper()))


def _roots(symbols: list[str]) -> list[str]:
    """The underlying of each OCC symbol. SPXW, NDXP and AAPL1 are further series on SPX, NDX and AAPL."""
    roots = [match[1] if (match := OCC.fullmatch(symbol)) else "" for symbol in symbols]
    known = set(roots)
    shorter = {root: root[:-1] for root in known if re.fullmatch(r".+[WP\d]", root) and root[:-1] in known}
    return [shorter.get(root, root) for root in roots]


def _frame(
    columns: dict[str, Column], layout: Layout, options: QuoteOptions, mark: str, said: dict[str, str]
) -> pd.DataFrame:
    numbers = {role: columns[role].floats(mark) for role in _NUMBERS if role in columns}
    terms = {} if {"expiry", "strike"} <= set(columns) and _has_type(columns, layout) else _terms(columns)
    said |= {role.capitalize(): layout.name(role if role in columns else "contract") for role in terms}
    if "expiry" in columns:
        terms["expiry"] = _expiries(columns["expiry"], columns.get("date"), options.date_format)
    if "type" in columns:
        terms["type"] = columns["type"].map(side_of, np.int8)
    said |= {role.capitalize(): layout.name(role) for role in ("expiry", "type", "strike") if role in columns}
    frame = pd.DataFrame(
        {
            "expiry": terms["expiry"].astype("datetime64[D]").astype("datetime64[s]"),
            "side": terms.get("type", np.int8(0)),
            "strike": numbers["strike"] if "strike" in numbers else terms["strike"],
            "bid": numbers["price" if "price" in numbers else "bid"],
            "ask": numbers["price" if "price" in numbers else "ask"],
            "name": np.uint64(0),
        },
        copy=False,
    )
    said["Price"] = (
        layout.name("price")
        if "price" in numbers
        else f"the mid of {layout.name('bid')} and {layout.name('ask')}"
    )
    for role in {"contract", "root"} & set(columns):
        frame["name"] ^= pd.util.hash_array(np.array(columns[role].texts, dtype=object))[columns[role].codes]
    last_trade = None
    if "traded" in columns:
        known = ~columns["traded"].map(is_missing, bool)
        last_trade = np.full(len(frame), np.datetime64("NaT"), "datetime64[D]")
        last_trade[known] = columns["traded"][known].moments(None)[0] if known.any() else []
    frame["moment"], said["Date"] = _moments(columns, layout, options, frame, last_trade)
    # A last price is today's only if the option was traded today.
    frame["traded"] = numbers["volume"] != 0 if "volume" in numbers else True
    if "price" in numbers and last_trade is not None:
        frame["traded"] &= last_trade >= frame["moment"].to_numpy("datetime64[D]")
    if "underlying" in numbers:
        frame["underlying"], said["Underlying"] = numbers["underlying"], layout.name("underlying")
    elif "underlying_bid" in numbers:
        frame["underlying"] = (numbers["underlying_bid"] + numbers["underlying_ask"]) / 2
        said["Underlying"] = f"the mid of {layout.name('underlying_bid')} and {layout.name('underlying_ask')}"
    elif options.underlying_file is None:
        if "date" in columns or not (match := _TITLE_PRICE.search(layout.titles)):
            problem = "The underlying's price is missing. Name its column (--underlying-column), or a file."
            raise AmbiguityError(problem, "underlying_file", "FILE")
        frame["underlying"], said["Underlying"] = float(match[1] or match[2]), "the title"
    return frame


def _has_type(columns: dict[str, Column], layout: Layout) -> bool:
    return "type" in columns or len(layout.legs) == 2


def _terms(columns: dict[str, Column]) -> dict[str, np.ndarray]:
    """What the OCC symbols say."""
    symbols = columns["contract"]
    parts = [OCC.fullmatch(text) for text in symbols.texts]
    for at, match in enumerate(parts):
        if match is None or ("strike" not in columns and len(match[4]) < 8 and " " not in match[0]):
            raise InputError(
                f"{symbols.places([at])[0]}: {quoted(symbols.texts[at])} is not an OCC symbol such as "
                "SPX240621C05000000. Correct it, or add columns of the expiry, type and strike."
            )
    _, days, kinds, strikes = zip(*(match.groups() for match in parts if match), strict=True)
    codes, distinct = pd.factorize(np.array(days))
    places = symbols.places(np.unique(codes, return_index=True)[1])
    expiry = parse_dates([f"20{day}" for day in distinct], places, "%Y%m%d")[0].to_numpy("datetime64[s]")[
        codes
    ]
    side, strike = (
        np.where(np.array(kinds) == "C", 1, -1).astype(np.int8),
        np.array(strikes, dtype=float) / 1000,
    )
    return {"expiry": expiry[symbols.codes], "type": side[symbols.codes], "strike": strike[symbols.codes]}


def _expiries(expiries: Column, dates: Column | None, date_format: str | None) -> np.ndarray:
    found = None
    if date_format is not None:
        with suppress(InputError):  # the format may be that of the dates alone
            found = expiries.moments(date_format)[0]
    found = expiries.moments(None, dates)[0] if found is None else found
    # A year of two digits that lies ahead was taken for the last century's. Listed options began in 1973.
    early = found < np.datetime64("1970")
    found[early] = (pd.DatetimeIndex(found[early]) + pd.DateOffset(years=100)).to_numpy("datetime64[s]")
    return found


def _moments(
    columns: dict[str, Column],
    layout: Layout,
    options: QuoteOptions,
    frame: pd.DataFrame,
    traded: np.ndarray | None,
) -> tuple[np.ndarray | np.datetime64, str]:
    if "date" in columns:
        moments, how = columns["date"].moments(options.date_format, columns.get("expiry"))
        return moments, f"{layout.name('date')}, {how}"
    if options.date is not None:
        return np.datetime64(parse_date("date", options.date), "s"), "as given"
    if frame.duplicated(["expiry", "side", "strike", "name"]).mean() > 0.2:
        problem = "Contracts repeat as if on several days, but no column gives the dates."
        raise AmbiguityError(
            problem, "date_column", "NAME" if traded is None else layout.name("traded").strip("'")
        )
    if match := _TITLE_DATE.search(layout.titles):
        return np.datetime64(parse_dates([match[0]], ["the title"])[0][0], "s"), "the title"
    if traded is not None and not np.isnat(traded).all():
        return np.nanmax(traded).astype("datetime64[s]"), f"the latest of {layout.name('traded')}"
    raise AmbiguityError("The file does not say on which day it was quoted.", "date", "YYYY-MM-DD")


def _calls_first(first: pd.DataFrame, second: pd.DataFrame) -> bool:
    """A call less a put falls as the strike rises."""
    both = pd.DataFrame({"gap": first["ask"] - second["ask"], "strike": first["strike"]}).dropna()
    both -= both.groupby([first["moment"], first["expiry"]]).transform("mean")
    if not (slope := (both["gap"] * both["strike"]).sum()):
        raise InputError(
            "It is unclear which side holds the calls. Name the columns as in call_bid, put_bid."
        )
    return slope < 0
