"""Daily option quotes from files, as they were downloaded or saved."""

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from deep_kernel_hedging.chains.checks import CHECKS, MANY_QUOTES, usable
from deep_kernel_hedging.chains.layout import find_layout
from deep_kernel_hedging.chains.options import QuoteOptions
from deep_kernel_hedging.chains.rows import read_rows
from deep_kernel_hedging.chains.vocabulary import QUOTES
from deep_kernel_hedging.errors import ArgumentError, InputError, check_number, warn
from deep_kernel_hedging.history.files import read_prices
from deep_kernel_hedging.history.vocabulary import is_adjusted_close
from deep_kernel_hedging.progress import progress_bar
from deep_kernel_hedging.storage import files_in, user_path
from deep_kernel_hedging.tables.bulk import Source, check_rows, open_tables
from deep_kernel_hedging.tables.options import AmbiguityError, listed, quoted
from deep_kernel_hedging.text_table import counts_in_words

Files = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]


@dataclass(frozen=True)
class Reading:
    """The usable quotes of a file, and lines for people that say how it was understood."""

    quotes: pd.DataFrame
    remarks: list[str]
    dropped: Counter[str]  # by cause


def read_quotes(
    path: Files, *, rate: float = 0.0, dividend_yield: float = 0.0, **options: Any
) -> pd.DataFrame:
    """Read daily option quotes from a CSV, text, Excel or Parquet file, a list of them, or their folder.

    Returns date, expiry, type, strike, price and underlying, by date, and a number for each `contract`.
    Quotes that cannot be trusted are dropped, and a warning counts them. `rate` and `dividend_yield` set the
    bounds that a price must keep. The `options` are those of `QuoteOptions`: they are needed only where a
    file is ambiguous, and the `InputError` then names the one to give.
    """
    reading = understand(path, QuoteOptions(**options), rate, dividend_yield)
    if reading.dropped:
        warn(f"Quotes were dropped: {counts_in_words(reading.dropped)}. {len(reading.quotes):,} are left.")
    return reading.quotes


def understand(path: Files, options: QuoteOptions, rate: float = 0.0, dividend_yield: float = 0.0) -> Reading:
    check_number("rate", rate, at_least=-1, at_most=1)
    check_number("dividend_yield", dividend_yield, at_least=-1, at_most=1)
    files, frames, skipped, said = named_files(path), [], Counter[str](), dict[str, str]()
    tickers: dict[str, str] = {}
    closes = None if options.underlying_file is None else _closes(options.underlying_file)
    with progress_bar("Reading", len(files), "file", show=len(files) > 20) as bar:
        for file in files:
            try:
                source = _only_source(open_tables(file, options.encoding, QUOTES), options)
                frame, said = read_rows(source, find_layout(source.top, options), options, skipped, tickers)
                frames.append(frame)
                check_rows(sum(map(len, frames)))
            except InputError as error:
                raise InputError(f"{file}: {error}") from error.__cause__
            bar.update()
    frame = pd.concat(frames, ignore_index=True)
    del frames
    frame["date"] = frame["moment"].dt.normalize()
    if closes is not None:
        frame["underlying"] = closes.reindex(frame["date"]).to_numpy()
        said["Underlying"] = f"{quoted(closes.name)} of {options.underlying_file}"
    try:
        if (scale := _strike_scale(frame, options)) != 1:
            frame["strike"] /= scale
            said["Strike"] += f", divided by {scale:,g}"
        with progress_bar("Checking", CHECKS, "check", show=len(frame) > MANY_QUOTES) as bar:
            quotes, dropped = usable(frame, rate, dividend_yield, bar.update)
    except InputError as error:
        raise InputError(f"{files[0]}{' and the others' if files[1:] else ''}: {error}") from None
    dates = quotes["date"].unique()
    remarks = [
        f"{part}: {said[part]}" for part in ("Date", "Expiry", "Type", "Strike", "Price", "Underlying")
    ]
    remarks.append(
        f"Quotes: {len(quotes):,} on {len(dates):,} dates, {dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}"
    )
    return Reading(quotes, [*remarks, f"Dropped: {counts_in_words(dropped + skipped)}"], dropped)


def named_files(path: Files) -> list[Path]:
    """A folder stands for the files in it."""
    names: list[Any] = list(path) if isinstance(path, list | tuple) else [path]
    if not names or not all(isinstance(name, str | os.PathLike) and name != "" for name in names):
        raise ArgumentError("file", f"must be the path of a file of option quotes; got {quoted(path)}.")
    return [user_path(file) for name in names for file in files_in(os.fspath(name))]


def _only_source(sources: list[Source], options: QuoteOptions) -> Source:
    sheets = [source.top.sheet for source in sources if source.top.sheet]
    if options.sheet is not None:
        if not sheets:
            raise InputError("The file is not a workbook, so it has no sheets. Leave that option out.")
        sources = [one for one in sources if str(one.top.sheet).casefold() == options.sheet.casefold()]
    elif len(sources) > 1:  # A cover sheet names no strikes.
        sources = [one for one in sources if _has_quotes(one, options)] or sources[:1]
    if len(sources) != 1:
        raise AmbiguityError(f"The workbook has the sheets {listed(sheets)}.", "sheet", "NAME")
    return sources[0]


def _has_quotes(source: Source, options: QuoteOptions) -> bool:
    try:
        find_layout(source.top, options)
    except InputError:
        return False
    return True


def _closes(file: str) -> pd.Series:
    try:
        closes = read_prices(file)
    except InputError as error:
        raise InputError(
            f"{error}\nThose options are for `dkh prices`: save what it prints as the underlying's file."
            if " --" in str(error)
            else str(error)
        ) from None
    if is_adjusted_close(closes.name):
        warn(f"The closes in {file} are adjusted, and strikes are not. Give the closes as they were quoted.")
    return closes


def _strike_scale(frame: pd.DataFrame, options: QuoteOptions) -> float:
    """OptionMetrics gives strikes in thousandths."""
    ratios = (frame["strike"] / frame["underlying"].where(frame["underlying"] > 0)).dropna()
    if ratios.empty:
        raise InputError("No quote has a price of the underlying on its date. Give closes for the same days.")
    if options.strike_scale is not None:
        return float(options.strike_scale)
    ratio = float(ratios.median())
    for scale in (1, 1000):
        if 0.2 < ratio / scale < 5:
            return scale
    problem = f"The strikes are about {ratio:.3g} times the underlying, so one of the two has another unit."
    raise AmbiguityError(
        problem, "strike_scale", f"{10.0 ** np.round(np.log10(max(ratio, 1e-6))):f}".rstrip("0").rstrip(".")
    )
