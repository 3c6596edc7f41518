"""Paths from a daily history."""

import pandas as pd

from deep_kernel_hedging.data.base import SPLITS, HedgingData, digest
from deep_kernel_hedging.errors import check_number
from deep_kernel_hedging.history.alignment import Prices, align_assets, implied_variance
from deep_kernel_hedging.history.periods import WARM_UP, Split
from deep_kernel_hedging.history.windows import TRADING_DAYS, windows
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.problem import Problem, Task


class HistoryData(HedgingData):
    """Every run of `task.steps` days is a path. `prices` is a Series of closes, or one for each asset.

    `implied` is an optional implied volatility in percent, which joins the features. `n_train` and `n_test`
    keep only that many windows, those nearest to the split.
    """

    overlapping = True

    def __init__(
        self,
        prices: Prices,
        task: Task | None = None,
        split: Split | None = None,
        *,
        implied: pd.Series | None = None,
        n_train: int | None = None,
        n_test: int | None = None,
        rate: float = 0.0,
        days_per_year: float = TRADING_DAYS,
        batch_size: int = 32,
        seed: int = 0,
    ) -> None:
        check_number("rate", rate, at_least=-1, at_most=1)
        check_number("days_per_year", days_per_year, at_least=1, at_most=366)
        task, closes = task or Task(steps=20), align_assets(prices)
        rows = (split or Split()).rows(closes.index, task.steps)
        problem = Problem(
            task,
            1 / days_per_year,
            rate,
            closes.shape[1],
            common_start=False,
            has_implied=implied is not None,
        )
        self.periods = {name: closes.iloc[period] for name, period in rows.items()}
        if n_train is not None:
            check_number("n_train", n_train, at_least=1, whole=True)
            self.periods["train"] = self.periods["train"].tail(n_train + WARM_UP + task.steps)
        if n_test is not None:
            check_number("n_test", n_test, at_least=1, whole=True)
            self.periods["test"] = self.periods["test"].head(n_test + WARM_UP + task.steps)
        self.implied = {
            name: None if implied is None else implied_variance(implied, period.index)
            for name, period in self.periods.items()
        }
        sizes = {name: len(period) - WARM_UP - task.steps for name, period in self.periods.items()}
        super().__init__(problem, dict.fromkeys(SPLITS, 0) | sizes, batch_size, seed)

    def paths(self, split: str) -> Paths:
        problem, closes = self.problem, self.periods[split].to_numpy()
        return windows(
            closes, problem.task.steps, dt=problem.dt, rate=problem.rate, implied_variance=self.implied[split]
        )

    def start_dates(self, split: str) -> pd.DatetimeIndex:
        """The day on which each path's option is written."""
        return self.periods[split].index[WARM_UP : WARM_UP + self.sizes[split]]

    def shared_by(self, split: str) -> object:
        return self.source() if type(self) is HistoryData else None  # a subclass may draw its paths

    def source(self) -> str:
        return digest(
            part
            for name, period in self.periods.items()
            for part in (name, period.index.to_numpy("datetime64[D]"), period.to_numpy(), self.implied[name])
        )
