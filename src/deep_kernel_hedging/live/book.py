"""Options on one underlying. A single option is a book of one row."""

import os
import re
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeVar

import numpy as np
import pandas as pd
import torch

from deep_kernel_hedging.errors import MOST_NAMED, DataWarning, InputError, check_number, each_named, spelling
from deep_kernel_hedging.history.alignment import Prices, as_history
from deep_kernel_hedging.history.base import History
from deep_kernel_hedging.history.periods import Date, parse_date
from deep_kernel_hedging.live import remarks
from deep_kernel_hedging.live.book_file import contracts as contracts_of
from deep_kernel_hedging.live.contract import MOST_YEARS, Contract, Life
from deep_kernel_hedging.live.ledger import Lives, ledgers
from deep_kernel_hedging.live.sources import PositionSource, source_of
from deep_kernel_hedging.live.terms import Terms
from deep_kernel_hedging.readers.books import understand_book

if TYPE_CHECKING:
    from deep_kernel_hedging.hedgers.base import Hedger

TERMS = ["type", "strike", "expiry", "quantity"]
SUMMED = ["position", "bs_delta", "trade", "profit", "total_profit", "implied_delta"]
IMPLIED = ["implied_volatility", "implied_delta"]
STATE = ["close", "days_left", "implied_volatility", "realised_volatility", "sale_volatility"]
Result = TypeVar("Result")


def hedge_book(
    hedger: "Hedger",
    prices: Prices,
    book: str | os.PathLike[str] | pd.DataFrame | Sequence[Contract],
    start: Date | None = None,
    *,
    rate: float | None = None,
    dividend_yield: float | None = None,
    futures: bool = False,
    volatility: float | None = None,
    held: float | None = None,
    implied: pd.Series | History | None = None,
    calendar: str | None = None,
    symbol: str | None = None,
    multiplier: float | None = None,
) -> pd.DataFrame:
    """What to hold from the last close against each option of `book`, a row an option in its order.

    `book`, `symbol` and `multiplier` are what `read_book` takes, or `book` is what it gives. `start` is that
    of the options without one, and the other arguments are those of `hedge`.

    After each option's terms come the columns of `hedge`, so the net position is the sum of `position`, and
    the net trade that of `trade`. With `held`, or rows of shares in the book, each option's trade is its
    whole position, and a last row of the type `shares` takes off what is held.
    """
    source, history = source_of(hedger), as_history(prices, calendar)
    if not isinstance(book, list | tuple):
        book, held = options_and_shares(
            understand_book(book, symbol=symbol, multiplier=multiplier).content, held
        )
    elif (symbol, multiplier) != (None, None):
        raise InputError("Contracts are in units of one underlying. Leave out symbol and multiplier.")
    holdings = Holdings(book, history, start, held)
    accounts = holdings.accounts(source, Terms(rate, dividend_yield, futures, volatility, implied))
    table = accounts.options[[*TERMS, "position", "bs_delta", "trade", *accounts.known]]
    if held is not None:
        shares = {"type": "shares", "quantity": held, "position": 0.0, "bs_delta": 0.0, "trade": -held}
        table = pd.concat([table, pd.DataFrame([shares])], ignore_index=True)
    return remarked(table, accounts.remarks)


def options_and_shares(content: pd.DataFrame, held: float | None) -> tuple[list[Contract], float | None]:
    """The options of a book as it was read, and the units that it or else `held` says are held."""
    shares = content.loc[content["type"] == "shares", "quantity"]
    if len(shares) and held is not None:
        raise InputError(
            f"The book says that {shares.sum():,.10g} units are held. Leave out {spelling('held')}."
        )
    return contracts_of(content), float(shares.sum()) if len(shares) else held


def remarked(table: pd.DataFrame, said: list[str]) -> pd.DataFrame:
    """`table` with the remarks in its `attrs`, after a warning of each to the caller's caller."""
    table.attrs["remarks"] = said
    for remark in said:
        warnings.warn(remark, DataWarning, stacklevel=3)
    return table


@dataclass(frozen=True)
class Accounts:
    """The hedge of a book, in units of the underlying and the money of the prices. NaN is what is not known.

    Attributes:
        options: Each option's terms, and its figures at the last close or on the day it was settled.
        daily: The net figures of the open options, with a row for each close since the earliest start.
        known: Which of `total_profit`, `implied_volatility` and `implied_delta` the terms can give.
        terms: What was assumed.
        remarks: What to know before trading on it.
    """

    options: pd.DataFrame
    daily: pd.DataFrame
    known: list[str]
    terms: Terms
    remarks: list[str]


class Holdings:
    """Options and the units `held` against them, if known. Building it checks every row against the prices.

    `start` is that of the options without one. A row of a book may have expired. An option that is `alone`
    is followed to its end, and messages need not name it.
    """

    def __init__(
        self,
        contracts: Sequence[Contract],
        history: History,
        start: Date | None = None,
        held: float | None = None,
        *,
        alone: bool = False,
    ) -> None:
        if held is not None:
            check_number("held", held)
        self.contracts, self.history, self.held, self.alone = list(contracts), history, held, alone
        if start is not None:  # An option that was over by then has expired, and is no mistake.
            first = parse_date("start", start)
            self.contracts = [
                replace(one, start=first) if one.start is None and one.expiry > first else one
                for one in contracts
            ]
        dates = history.closes.index
        self.today, self.yesterday = dates[-1], dates[max(len(dates) - 2, 0)]
        expiries = {one.expiry for one in contracts if one.expiry.year <= dates[-1].year + MOST_YEARS}
        self.days = days = history.trading_days(dates[0], max([self.today, *expiries]))
        # The trading day on which an option expires.
        self.last_day = {one: days[days.searchsorted(max(one, days[0]), "right") - 1] for one in expiries}
        lives = self._each(self._life, range(len(contracts)))
        self.lives = {number: life for number, life in enumerate(lives) if life}  # but those that are over

    def _life(self, number: int) -> Life | None:
        contract = self.contracts[number]
        start, day = contract.start, self.last_day.get(contract.expiry, contract.expiry)
        # One with a start that is settled today still has a position to close.
        over = day <= self.today if start is None else start <= contract.expiry and day <= self.yesterday
        return None if over and not self.alone else contract.life(self.history, self.days)

    def accounts(self, source: PositionSource, terms: Terms) -> Accounts:
        """The hedge with the positions of `source`."""
        history, numbers = self.history, list(self.lives)
        terms = terms.with_rate(source.daily_rate * history.calendar.days_per_year)
        self._each(lambda number: source.check(self.lives[number], history, terms), numbers)
        contracts = [self.contracts[number] for number in numbers]
        premiums = [None if _undated(one) else one.premium for one in contracts]
        lives = Lives.of(list(self.lives.values()), premiums)
        said, ends = [], lives.last(history).tolist()
        first, last = min(lives.first.tolist(), default=len(history) - 1), max(ends, default=len(history) - 1)
        if numbers:
            settled = all(self.last_day[one.expiry] <= self.today for one in contracts)
            said += remarks.on_prices(source, history, first, last, settled)
        options, daily, doubts = self._figures(source, terms, lives, first, last)
        for number, now in zip(numbers, options.iloc[numbers].itertuples(), strict=True):
            doubts += [(number, text) for text in self._remarks(number, ends.pop(0), now, terms)]
        over = [(number, one) for number, one in enumerate(self.contracts) if number not in self.lives]
        doubts += [
            (number, f"It expired on {one.expiry:%Y-%m-%d}, so nothing is held.") for number, one in over
        ]
        if self.held is not None and last == len(history) - 1:
            options["trade"] = options["position"]
            daily.loc[self.today, "trade"] = daily["position"].iloc[-1] - self.held
        known = ["total_profit"] * any(one.premium is not None for one in contracts)
        if terms.volatility or terms.implied is not None or options["sale_volatility"].notna().any():
            known += IMPLIED
        else:
            options["implied_delta"] = daily["implied_delta"] = np.nan
        return Accounts(options, daily, known, terms, said + self._grouped(doubts))

    def _figures(
        self, source: PositionSource, terms: Terms, lives: Lives, first: int, last: int
    ) -> tuple[pd.DataFrame, pd.DataFrame, list[tuple[int, str]]]:
        """A row an option, a row a close from `first` to `last`, and the source's doubts."""
        numbers, dates, doubts = np.array(list(self.lives), int), self.history.closes.index, []
        rows = [(one.kind, one.strike, one.expiry, one.quantity) for one in self.contracts]
        options = pd.DataFrame(rows, columns=TERMS).astype({"strike": float, "quantity": float})
        options = options.assign(**dict.fromkeys([*SUMMED, "days_left"], 0.0) | {"total_profit": np.nan})
        options = options.reindex(columns=[*TERMS, *SUMMED, *STATE])
        daily = pd.DataFrame(0.0, dates[first : last + 1].rename("date"), [*SUMMED, "implied_volatility"])
        for some, ledger in ledgers(lives, self.history, terms):
            own, fresh = numbers[some.numpy()], ledger.fresh
            quantity = torch.tensor(options["quantity"].to_numpy()[own, None])
            figures = ledger.accounts(source.positions(ledger), quantity, source.frictions)
            end = fresh.sum(1, keepdim=True) - 1
            for name, values in figures.items():
                options.loc[own, name] = values.expand_as(fresh).gather(1, end)[:, 0].double().numpy()
                if name in daily:  # The net profit is that of the options that have a premium.
                    cells = (values.nan_to_num() if name == "total_profit" else values)[fresh]
                    daily[name] += np.bincount(ledger.rows[fresh] - first, cells, len(daily))
            doubts += [(int(own[row]), text) for row, text in source.doubts(ledger)]
        if options["total_profit"].isna().all():
            daily["total_profit"] = np.nan
        if len(numbers) != 1:  # volatilities do not add up
            daily["implied_volatility"] = terms.volatility or np.nan
        daily.insert(0, "close", self.history.closes.iloc[:, 0])
        return options, daily, doubts

    def _remarks(self, number: int, last: int, now: object, terms: Terms) -> Iterator[str]:
        contract, life, history = self.contracts[number], self.lives[number], self.history
        yield from remarks.on_dates(history, contract.start or life.start, life.row, last, life.steps)
        if (day := self.last_day[contract.expiry]) != contract.expiry:
            yield f"The expiry is no trading day, so the option is taken to expire on {day:%Y-%m-%d}."
        if _undated(contract):
            yield remarks.undated_premium()
        yield from remarks.on_contract(contract, life, now, terms, history.calendar.days_per_year)

    def _grouped(self, doubts: list[tuple[int, str]]) -> list[str]:
        """Remarks that differ only in their figures are made once, so that a long book buries none."""
        alike = defaultdict(list)
        for number, text in sorted(doubts, key=lambda doubt: doubt[0]):
            alike[re.sub(r"[^a-zA-Z ]", "", text)].append((number, text))
        said = []
        for (number, text), *others in alike.values():
            places = ", ".join(self._place(one) for one, _ in others[:MOST_NAMED])
            more = f" and {len(others) - MOST_NAMED:,} more" if others[MOST_NAMED:] else ""
            text = text if self.alone else f"{self._name(number)}: {text}"
            said.append(text + (f" Likewise {places}{more}." if others else ""))
        return said

    def _each(self, work: Callable[[int], Result], numbers: Iterable[int]) -> list[Result]:
        return list(map(work, numbers)) if self.alone else each_named(work, numbers, self._name)

    def _place(self, number: int) -> str:
        return self.contracts[number].place or f"option {number + 1}"

    def _name(self, number: int) -> str:
        return f"{self._place(number)} ({self.contracts[number]})"


def _undated(contract: Contract) -> bool:
    """A broker lists the price of a trade of any earlier day. A typed premium without a start is today's."""
    return contract.premium is not None and contract.start is None and bool(contract.underlying)
