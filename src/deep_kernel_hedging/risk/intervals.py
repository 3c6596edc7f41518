"""95% confidence intervals of the metrics, and of paired differences. docs/intervals.md has their coverage.

Each metric is the mean of one score a path, its influence function, and gets the interval of a mean.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from deep_kernel_hedging.errors import ArgumentError, check_number

VARIANCE_WINDOW = 20  # days before a window that its features look at
RESAMPLES = 999
MANY_BLOCKS = 100  # beyond it an Edgeworth expansion stands in for the bootstrap
FEWEST_BLOCKS = 6
# In standard errors. Resamples that miss a history's one bad month have no spread, and so an endless t.
WIDEST = 10.0
_SIGNED = ("q95", "cvar95")


@dataclass(frozen=True)
class Interval:
    value: float
    low: float
    high: float

    @property
    def excludes_zero(self) -> bool:
        return self.low > 0 or self.high < 0


class Estimates:
    """The metrics of one hedger, from its errors as [paths] or [seeds, paths].

    `overlap` is the maturity in steps where the paths are a history's windows in the order of their dates,
    and None where they are independent. With several seeds a metric is the mean of each seed's, and its
    interval allows for the seeds too.

    >>> errors = np.random.default_rng(0).normal(size=(2, 1000))
    >>> Estimates(errors[0]).minus(Estimates(2 * errors[1]))["mse"].excludes_zero
    True
    """

    def __init__(
        self,
        errors: ArrayLike,
        overlap: int | None = None,
        *,
        turnover: ArrayLike | None = None,
        cost: ArrayLike | None = None,
    ) -> None:
        if overlap is not None:
            check_number("overlap", overlap, at_least=1, whole=True)
        values = _rows("errors", errors)
        self.overlap, self.paths = overlap, values.shape[1]
        scores = {"mse": values**2, "mae": np.abs(values)} | _tail_scores(values, overlap is not None)
        for name, given in (("turnover", turnover), ("cost", cost)):
            if given is not None:
                scores[name] = _rows(name, given)
                if scores[name].shape != values.shape:
                    raise ArgumentError(name, f"must have the shape of the errors, {values.shape}.")
        self._by_path = {name: score.mean(0) for name, score in scores.items()}
        self._by_seed = {name: score.mean(1) for name, score in scores.items()}

    @property
    def too_short(self) -> bool:
        """Whether there are too few independent paths for an interval to mean anything."""
        return self.paths < (30 if self.overlap is None else 4 * (self.overlap + VARIANCE_WINDOW))

    def intervals(self) -> dict[str, Interval]:
        """Of mse, mae, q95 and cvar95, and of turnover and cost if they were given."""
        found = {}
        for name, scores in self._by_path.items():
            value, seeds = float(scores.mean()), _seed_margin(self._by_seed[name])
            below, above = np.hypot(_margins(scores, self._block, symmetric=False), seeds)
            # On a log scale, a positive metric stays positive.
            low = value * np.exp(-below / value) if name not in _SIGNED and value > 0 else value - below
            found[name] = Interval(value, float(low), float(value + above))
        return found

    def minus(self, other: "Estimates") -> dict[str, Interval]:
        """This hedger's metrics less `other`'s, path by path. Equally many seeds are paired in order."""
        if (other.paths, other.overlap) != (self.paths, self.overlap):
            raise ArgumentError("other", "must come from the same test paths, with the same overlap.")
        found = {}
        for name in (name for name in self._by_path if name in other._by_path):
            scores = self._by_path[name] - other._by_path[name]
            ours, theirs = self._by_seed[name], other._by_seed[name]
            parts = [ours - theirs] if len(ours) == len(theirs) else [ours, theirs]
            margins = [_margins(scores, self._block, symmetric=True)[0], *map(_seed_margin, parts)]
            value, margin = float(scores.mean()), float(np.linalg.norm(margins))
            found[name] = Interval(value, value - margin, value + margin)
        return found

    @property
    def _block(self) -> int:
        """Twice the days that a window depends on, since volatility clusters for longer than they overlap."""
        if self.overlap is None:
            return 1
        return max(1, min(2 * (self.overlap + VARIANCE_WINDOW), self.paths // FEWEST_BLOCKS))


def _rows(name: str, values: ArrayLike) -> np.ndarray:
    rows = np.atleast_2d(np.asarray(values, dtype=np.float64))
    if rows.ndim != 2 or not rows.size or not np.isfinite(rows).all():
        raise ArgumentError(name, "must be finite numbers, shaped [paths] or [seeds, paths].")
    return rows


def _tail_scores(errors: np.ndarray, overlapping: bool) -> dict[str, np.ndarray]:
    # Hall and Sheather's bandwidth for the slope of the quantile function; windows are too few for it.
    width = 0.04 if overlapping else min(0.04, 0.212 * errors.shape[1] ** (-1 / 3))
    under, q95, over = np.quantile(errors, [0.95 - width, 0.95, 0.95 + width], axis=1, keepdims=True)
    beyond = errors > q95
    share = beyond.mean(1, keepdims=True)
    return {
        "q95": q95 + (beyond - share) * (over - under) / (2 * width),
        "cvar95": q95 + (errors - q95) * beyond / np.where(share > 0, share, 1),
    }


def _margins(scores: np.ndarray, block: int, *, symmetric: bool) -> tuple[float, float]:
    """How far the interval reaches below and above the mean: a studentised circular block bootstrap."""
    count, centred = len(scores) // block, scores - scores.mean()
    sums = np.cumsum(np.concatenate([[0], centred, centred[: block - 1]]))
    means = (sums[block:] - sums[:-block]) / block  # of the block that starts at each path
    spread = np.sqrt(np.mean(means**2))
    if count < 2 or spread == 0:
        return 0.0, 0.0
    error, means, student = spread * np.sqrt(block / (len(scores) - block)), means / spread, _student(count)
    if count > MANY_BLOCKS:
        skew = 0 if symmetric else np.mean(means * means * means) * (2 * student**2 + 1) / (6 * count**0.5)
        reach = [student - skew, student + skew]
    else:
        drawn = means[_starts(len(scores), count)]
        t = drawn.mean(1) * count**0.5 / np.maximum(drawn.std(1, ddof=1), 1e-12)
        reach = [np.quantile(abs(t), 0.95)] * 2 if symmetric else [np.quantile(s, 0.975) for s in (t, -t)]
    below, above = error * np.clip(reach, student, max(student, WIDEST))
    return float(below), float(above)


@lru_cache(maxsize=8)
def _starts(paths: int, count: int) -> np.ndarray:
    """The same draws every time, so that an interval depends on the errors alone."""
    return np.random.default_rng(0).integers(paths, size=(RESAMPLES, count))


def _seed_margin(values: np.ndarray) -> float:
    count = len(values)
    return 0.0 if count < 2 else _student(count) * float(values.std(ddof=1)) / count**0.5


def _student(count: int) -> float:
    return float(stdtrit(count - 1, 0.975))
