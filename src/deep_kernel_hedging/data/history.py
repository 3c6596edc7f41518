"""Paths from a daily history."""

import pandas as pd

from deep_kernel_hedging.data.base import SPLITS, HedgingData, digest
from deep_kernel_hedging.errors import InputError, check_number, warn
from deep_kernel_hedging.history.alignment import Prices, as_history, implied_variance
from deep_kernel_hedging.history.base import History, window_rows
from deep_kernel_hedging.history.calendars import EVERY_DAY
from deep_kernel_hedging.history.checks import refuse_faults, warn_of_oddities
from deep_kernel_hedging.history.periods import WARM_UP, Split
from deep_kernel_hedging.history.windows import windows_of
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.problem import Problem, Task


class HistoryData(HedgingData):
    """Every run of `task.steps` trading days is a path. `prices` is a Series of closes, or one an asset.

    `implied` is an optional implied volatility in percent, which joins the features. `n_train` and `n_test`
    keep only that many windows, those nearest to the split. `calendar` names the trading days, if they are
    not those that the dates show, and `days_per_year` is the calendar's unless it is given.
    """

    overlapping = True

    def __init__(
        self,
        prices: Prices,
        task: Task | None = None,
        split: Split | None = None,
        *,
        implied: pd.Series | History | None = None,
        n_train: int | None = None,
        n_test: int | None = None,
        rate: float = 0.0,
        calendar: str | None = None,
        days_per_year: float | None = None,
        batch_size: int = 32,
        seed: int = 0,
    ) -> None:
        check_number("rate", rate, at_least=-1, at_most=1)
        task, history = task or Task(steps=20), as_history(prices, calendar)
        if days_per_year is None:
            days_per_year = history.calendar.days_per_year
            if history.calendar.name == EVERY_DAY and not history.named:
                warn(
                    "The market trades on every day of the week (calendar every_day), so a year has 365 days."
                )
        check_number("days_per_year", days_per_year, at_least=1, at_most=366)
        rows = (split or Split()).rows(history.closes.index, task.steps)
        problem = Problem(
            task,
            1 / days_per_year,
            rate,
            history.closes.shape[1],
            common_start=False,
            has_implied=implied is not None,
        )
        self.history, self.parts = history, {}
        for name, period in rows.items():
            count = {"train": n_train, "test": n_test}.get(name)
            self.parts[name] = _cut(history[period], name, task.steps, count)
            refuse_faults(self.parts[name])
        self.periods = {name: part.closes for name, part in self.parts.items()}
        warn_of_oddities(history.between(self.periods["train"].index[0], self.periods["test"].index[-1]))
        self.implied = {
            name: None if implied is None else implied_variance(implied, period.index)
            for name, period in self.periods.items()
        }
        sizes = {name: len(window_rows(part.day_numbers, task.steps)) for name, part in self.parts.items()}
        super().__init__(problem, dict.fromkeys(SPLITS, 0) | sizes, batch_size, seed)

    def paths(self, split: str) -> Paths:
        problem, part = self.problem, self.parts[split]
        return windows_of(
            part, problem.task.steps, dt=problem.dt, rate=problem.rate, implied_variance=self.implied[split]
        )

    def start_dates(self, split: str) -> pd.DatetimeIndex:
        """The day on which each path's option is written."""
        return self.parts[split].window_dates(self.problem.task.steps)[0]

    def shared_by(self, split: str) -> object:
        return self.source() if type(self) is HistoryData else None  # a subclass may draw its paths

    def source(self) -> str:
        return digest(
            item
            for name, part in self.parts.items()
            for item in (
                name,
                part.closes.index.to_numpy("datetime64[D]"),
                part.day_numbers,
                part.closes.to_numpy(),
                self.implied[name],
            )
        )


def _cut(period: History, name: str, steps: int, count: int | None) -> History:
    """The rows of the last `count` windows of training, or of the first `count` of the test."""
    days = period.day_numbers
    starts = window_rows(days, steps)
    if not len(starts):
        raise InputError(
            f"No two closes from {period.days[0]:%Y-%m-%d} to {period.days[-1]:%Y-%m-%d} make a window of "
            f"{steps} trading days of {period.calendar.name}. Give more prices, or data.calendar=rows."
        )
    if count is None:
        return period
    check_number(f"n_{name}", count, at_least=1, whole=True)
    starts = starts[-count:] if name == "train" else starts[:count]
    return period[starts[0] - WARM_UP : days.searchsorted(days[starts[-1]] + steps) + 1]
