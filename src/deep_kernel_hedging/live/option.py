"""One option on real prices, as the scenario that training would have made of it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from deep_kernel_hedging.contracts.listed_option import ListedOption
from deep_kernel_hedging.errors import InputError, warn
from deep_kernel_hedging.history.alignment import implied_variance
from deep_kernel_hedging.history.base import History
from deep_kernel_hedging.history.checks import refuse_faults, warn_of_oddities
from deep_kernel_hedging.history.memory import volatilities
from deep_kernel_hedging.history.periods import WARM_UP, Date, parse_date
from deep_kernel_hedging.history.windows import windows
from deep_kernel_hedging.problem import Problem
from deep_kernel_hedging.scenarios import Scenarios


@dataclass(frozen=True)
class Option:
    closes: pd.DataFrame  # from the day it is written to its expiry, or as far as they are known
    steps: np.ndarray  # the step of each of these closes; a trading day may have none
    # One path. Beyond `closes` it is flat, which changes no earlier date, since nothing looks ahead.
    scenarios: Scenarios

    @property
    def expired(self) -> bool:
        return bool(self.steps[-1] >= self.scenarios.paths.steps)

    @property
    def trading_steps(self) -> np.ndarray:
        return self.steps[self.steps < self.scenarios.paths.steps]

    @property
    def trading_dates(self) -> pd.DatetimeIndex:
        return self.closes.index[: len(self.trading_steps)].rename("date")


def check_tradable(problem: Problem) -> None:
    if isinstance(problem.task.payoff, ListedOption):
        raise InputError(
            "This hedger was trained on option quotes, and reads them in place of a history of closes. "
            "Use `dkh hedge RUN --quotes FILE`, or hedge_quotes in Python."
        )
    if others := problem.task.instruments:
        raise InputError(
            f"This hedger also trades a {type(others[0]).__name__}, whose price comes from a model "
            "and is not in a history of closes. Train one with instruments=underlying."
        )


def check_inputs(problem: Problem, n_assets: int, has_implied: bool) -> None:
    check_tradable(problem)
    if n_assets != problem.n_assets:
        raise InputError(
            f"The hedger trades {problem.n_assets} asset(s) and got prices of {n_assets}. Give one history "
            "for each, in the order of training: repeat --prices or --ticker, or pass a list of Series."
        )
    if problem.has_implied and not has_implied:
        raise InputError(
            "The hedger was trained with an implied volatility and needs one. "
            "Give --implied FILE or --implied-ticker SYMBOL; in Python, implied=."
        )
    if has_implied and not problem.has_implied:
        raise InputError("The hedger was trained without an implied volatility. Leave it out.")


def written_on(
    start: Date, history: History, implied: pd.Series | History | None, problem: Problem
) -> Option:
    """The option written at the first close on or after `start`. An expiry without a close takes the next."""
    check_inputs(problem, history.closes.shape[1], implied is not None)
    first, steps = first_row(history.closes.index, parse_date("start", start)), problem.task.steps
    days, memory = history.day_numbers - history.day_numbers[first], problem.task.features.memory
    rows = slice(first - WARM_UP, int(days.searchsorted(steps)) + 1)
    refuse_faults(used := history[rows])
    warn_of_oddities(used, history[min(max(first - memory, 0), rows.start) : rows.stop])
    life, days = used.closes.iloc[WARM_UP:], days[rows]
    all_days = np.append(days.clip(max=steps), np.arange(days[-1] + 1, steps + 1))
    unknown = len(all_days) - len(days)
    prices = np.pad(used.closes, ((0, unknown), (0, 0)), mode="edge")
    variance = None
    if implied is not None:
        try:
            known = implied_variance(implied, life.index)
        except InputError as error:  # without the cure that is for training
            raise InputError(
                str(error).replace(", or narrow data.train_start and data.test_end", "")
            ) from error
        variance = np.pad(known, (WARM_UP, unknown), mode="edge")
    remembered = volatilities(history, used, memory, problem.dt)
    if remembered is not None:
        remembered = np.pad(remembered, ((0, unknown), (0, 0), (0, 0)), mode="edge")
        if first < memory:
            warn(
                f"The hedger looks back on {memory} closes, and there are {first} "
                "before the start. A longer history gives slightly different positions."
            )
    paths = windows(
        prices,
        steps,
        dt=problem.dt,
        rate=problem.rate,
        implied_variance=variance,
        volatilities=remembered,
        day_numbers=all_days,
    )
    return Option(life, days[WARM_UP:], problem.scenarios(paths))


def first_row(dates: pd.DatetimeIndex, start: pd.Timestamp) -> int:
    first = int(dates.searchsorted(start))
    if first == len(dates):
        raise InputError(
            f"The start, {start:%Y-%m-%d}, is after the last close, {dates[-1]:%Y-%m-%d}. "
            "Give newer prices or an earlier start."
        )
    if first < WARM_UP:
        cure = f", or start on {dates[WARM_UP]:%Y-%m-%d} or later" if len(dates) > WARM_UP else ""
        raise InputError(
            f"The realised variance needs {WARM_UP} closes before the start, {start:%Y-%m-%d}, and the "
            f"prices have {first}. Give a longer history{cure}."
        )
    return first
