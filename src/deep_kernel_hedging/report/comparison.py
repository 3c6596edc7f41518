"""Rows that may be compared, their paired differences, and who wins."""

from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from deep_kernel_hedging.report.artifacts import read_arrays
from deep_kernel_hedging.report.rows import Row
from deep_kernel_hedging.report.runs import ERROR_METRICS
from deep_kernel_hedging.risk.intervals import Estimates, Interval
from deep_kernel_hedging.tracking.store import Store

RANKED = (*ERROR_METRICS, "indifference_price")
ALL_PAIRS = 12  # rows; a longer table pairs each row with the lowest of each metric only


@dataclass(eq=False)
class Comparison:
    """Hedgers on one problem, loss, set of test paths and training size."""

    paths: str  # names the maturity and the test paths
    size: str  # names the training size, or the year
    rows: list[Row]
    guests: list[Row] = field(default_factory=list)  # those of the rows that are baselines from other runs
    differences: dict[tuple[Row, Row], dict[str, Interval]] = field(default_factory=dict)
    unread: list[Row] = field(default_factory=list)  # rows whose errors are missing
    too_short: bool = False

    @property
    def title(self) -> str:
        return f"{self.paths}, {self.size}"

    @property
    def own(self) -> list[Row]:
        return [row for row in self.rows if row not in self.guests]

    @property
    def same_capital(self) -> bool:
        """As in the paper, an untrained hedger may stand at its reference price beside a learned v0."""
        rules = {row.v0_rule for row in self.rows}
        priced = [row for row in self.rows if row.v0_rule == "reference"]
        untrained = all(row.is_baseline or "train/loss" not in row.runs[0].metrics for row in priced)
        return len(rules) == 1 or (rules == {"learned", "reference"} and untrained)

    def lowest(self, metric: str) -> list[Row]:
        """The rows with the lowest mean, if there is a rival."""
        means = {row: mean for row in self.rows if (mean := row.mean(metric)) is not None}
        least = min(means.values()) if metric in RANKED and len(means) > 1 else None
        return [row for row, mean in means.items() if mean == least]

    def winner(self, metric: str) -> Row | None:
        """The row whose paired interval against every rival lies below zero."""
        if metric not in ERROR_METRICS or self.too_short or not self.same_capital:
            return None
        for row in self.lowest(metric):
            if all(self._beats(row, rival, metric) for rival in self.rows if rival is not row):
                return row
        return None

    def _beats(self, row: Row, rival: Row, metric: str) -> bool:
        if (row, rival) in self.differences:
            return self.differences[row, rival][metric].high < 0
        return (rival, row) in self.differences and self.differences[rival, row][metric].low > 0

    def measure(self, store: Store) -> None:
        """Give the rows their intervals and the table its differences."""
        found = {}
        for row in self.rows:
            row.intervals = _logged_intervals(row)
            if (errors := read_errors(store, row)) is None:
                self.unread.append(row)
                continue
            found[row] = Estimates(errors, row.steps if row.tags.get("dkh.overlapping") == "true" else None)
            row.intervals |= found[row].intervals()
        self.too_short = any(one.too_short for one in found.values())
        leaders = {row for metric in ERROR_METRICS for row in self.lowest(metric)[:1]}
        for pair in combinations(found, 2):
            second, first = (found[row] for row in pair)  # baselines stand first, and are what is subtracted
            paired = (first.paths, first.overlap) == (second.paths, second.overlap)
            if paired and (len(self.rows) <= ALL_PAIRS or leaders & set(pair)):
                self.differences[pair[::-1]] = first.minus(second)


def read_errors(store: Store, row: Row) -> np.ndarray | None:
    """[seeds, paths], or None unless every seed has them."""
    found = [read_arrays(store, run, "errors.npz").get(row.prefix, np.empty(0)) for run in row.runs]
    if all(one.ndim == 1 and 0 < one.size == found[0].size and np.isfinite(one).all() for one in found):
        return np.stack(found)
    return None


def _logged_intervals(row: Row) -> dict[str, Interval]:
    """A single run's own, which need no artifact and cover turnover and cost too."""
    ends = {
        name: [row.values(name + end) for end in ("", "_low", "_high")]
        for name in (*ERROR_METRICS, "turnover", "cost")
    }
    return {
        name: Interval(*(one[0] for one in three))
        for name, three in ends.items()
        if all(len(one) == 1 for one in three)
    }
