"""A real option: its terms in money and dates, and what they come to on a history."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TypeVar

import pandas as pd

from deep_kernel_hedging.contracts.base import Payoff
from deep_kernel_hedging.contracts.european_call import EuropeanCall
from deep_kernel_hedging.contracts.european_put import EuropeanPut
from deep_kernel_hedging.errors import ArgumentError, InputError, check_number
from deep_kernel_hedging.hedgers.base import Hedger
from deep_kernel_hedging.history.base import History
from deep_kernel_hedging.history.checks import refuse_faults
from deep_kernel_hedging.history.periods import Date, parse_date
from deep_kernel_hedging.live.option import first_row

OTHER_UNIT = 5  # a strike this many times the close, or as small a part of it, is in another unit
SAME_STRIKE = 1e-4  # as a share of it, since a strike is rounded to cents
MOST_YEARS = 30
MOST_NAMED = 5
Item = TypeVar("Item")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Contract:
    """`quantity` European options, each on one unit of the underlying; it is negative for options sold.

    `strike` and `premium` are in the money of the prices, for one option. Without a `start`, the hedge starts
    at the last close.
    """

    strike: float
    expiry: Date
    put: bool = False
    start: Date | None = None
    quantity: float = -1.0
    premium: float | None = None
    place: str = field(default="", compare=False)  # where a book has it
    # What a broker's export says of a listed option.
    underlying: str = field(default="", compare=False)
    american: bool = field(default=False, compare=False)
    morning: bool = field(default=False, compare=False)  # settled at the open

    def __post_init__(self) -> None:
        check_number("strike", self.strike, above=0)
        check_number("quantity", self.quantity)
        if self.put not in (True, False):
            raise ArgumentError("put", f"must be true or false; got {self.put!r}.")
        if self.premium is not None:
            check_number("premium", self.premium, at_least=0)
        for name in ("expiry", "start")[: 1 if self.start is None else 2]:
            object.__setattr__(self, name, parse_date(name, getattr(self, name)))

    @property
    def kind(self) -> str:
        return "put" if self.put else "call"

    def __str__(self) -> str:
        return f"the {self.strike:.10g} {self.kind} of {self.expiry:%Y-%m-%d}"

    def life(self, history: History) -> "Life":
        """An `InputError` if the terms are impossible on these prices."""
        dates, expiry = history.closes.index, pd.Timestamp(self.expiry)
        if history.closes.shape[1] > 1:
            raise InputError("An option with a strike and an expiry is on one asset. Give one history.")
        row = first_row(dates, dates[-1] if self.start is None else pd.Timestamp(self.start))
        start, spot = dates[row], float(history.closes.iloc[row, 0])
        refuse_faults(history[row : row + 1])
        if expiry.year > start.year + MOST_YEARS:
            raise InputError(
                f"The expiry, {expiry:%Y-%m-%d}, is over {MOST_YEARS} years off. Check its year."
            )
        if expiry <= start or not (steps := history.days_between(start, expiry)):
            which = (
                "the start" if self.start is not None else "the last close, where the hedge starts by default"
            )
            raise InputError(
                f"The expiry, {expiry:%Y-%m-%d}, is {'before' if expiry < start else 'no trading day after'} "
                f"{which}, {start:%Y-%m-%d}. Give a later expiry, or an earlier --start."
            )
        if not 1 / OTHER_UNIT < self.strike / spot < OTHER_UNIT:
            guess = f" For {self.strike:g} times the close, give {self.strike * spot:.6g}."
            raise InputError(
                f"The strike, {self.strike:.10g}, seems to be in another unit than the prices: the close on "
                f"{start:%Y-%m-%d} is {spot:.10g}. Give the strike in the money of the prices."
                + (guess if 0.5 <= self.strike <= 2 else "")
            )
        if self.premium is not None and self.premium >= (most := self.strike if self.put else spot):
            raise InputError(
                f"The premium, {self.premium:.10g}, is more than a {self.kind} can be worth, {most:.10g}. "
                "Give that of an option on one unit, in the money of the prices."
            )
        return Life(start, spot, steps, (EuropeanPut if self.put else EuropeanCall)(self.strike / spot))


@dataclass(frozen=True)
class Life:
    """A contract in the terms of training."""

    start: pd.Timestamp  # a day with a close
    spot: float
    steps: int
    payoff: Payoff

    def served_by(self, hedger: Hedger) -> Hedger:
        """`hedger` for this option."""
        task, own = hedger.problem.task, self.payoff
        if not task.features.any_option:
            alike = type(task.payoff) is type(own) and abs(task.payoff.strike / own.strike - 1) < SAME_STRIKE
            if alike and task.steps == self.steps:
                return hedger
            raise InputError(
                f"The hedger was trained for one option, {_described(task.payoff, task.steps)}, and this is "
                f"{_described(own, self.steps)}. Leave out RUN, or train with experiment=any_option."
            )
        if self.steps > task.steps:
            raise InputError(
                f"The expiry is {self.steps} trading days after the start, and the hedger's longest is "
                f"{task.steps}. Leave out RUN, or train with experiment=any_option "
                f"maturity.steps={self.steps}."
            )
        return hedger.for_option(own, self.steps)


def _described(payoff: Payoff, steps: int) -> str:
    return f"a {steps}-day {type(payoff).__name__} struck at {payoff.strike:.2%} of the first close"


def each_named(
    work: Callable[[Item], Result], items: Iterable[Item], name: Callable[[Item], str]
) -> list[Result]:
    """`work` on each of a book's rows. One refusal names the rows that fail, so that all can be mended."""
    results, failures = [], []
    for item in items:
        try:
            results.append(work(item))
        except InputError as error:
            failures.append(f"{name(item)}: {error}")
    if failures:
        more = [f"And {len(failures) - MOST_NAMED:,} more rows."] if failures[MOST_NAMED:] else []
        raise InputError("\n".join(failures[:MOST_NAMED] + more))
    return results
