"""How often the 95% intervals hold the true value, on simulated histories. docs/intervals.md quotes it."""

import argparse

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import ndtr

from deep_kernel_hedging.risk.intervals import VARIANCE_WINDOW, Estimates

DAILY_VARIANCE = 0.18**2 / 252
METRICS = ("mse", "mae", "q95", "cvar95")


def returns(market: str, histories: int, days: int, generator: np.random.Generator) -> np.ndarray:
    """Daily log returns, [histories, days]. The GARCH(1,1) has a persistence of 0.98 and t(8) shocks."""
    if market == "GBM":
        return DAILY_VARIANCE**0.5 * generator.standard_normal((histories, days))
    burn_in, variance = 300, np.full(histories, DAILY_VARIANCE)
    values = generator.standard_t(8, (burn_in + days, histories)) * (6 / 8) ** 0.5
    for day in values:
        day *= variance**0.5
        variance = 0.02 * DAILY_VARIANCE + 0.08 * day**2 + 0.9 * variance
    return values[burn_in:].T


def delta_errors(history: np.ndarray, steps: int) -> np.ndarray:
    """[2, windows]: a call's errors under the delta at the realised and at the long-run variance."""
    spot = sliding_window_view(np.exp(np.cumsum(history))[VARIANCE_WINDOW - 1 :], steps + 1)
    spot = spot / spot[:, :1]
    realised = sliding_window_view(sliding_window_view(history**2, VARIANCE_WINDOW).mean(1), steps)[:-1]
    owed = np.maximum(spot[:, -1] - 1, 0) - (2 * ndtr(np.sqrt(realised[:, 0] * steps) / 2) - 1)
    deviations = [np.sqrt(variance * np.arange(steps, 0, -1)) for variance in (realised, DAILY_VARIANCE)]
    deltas = [ndtr(np.log(spot[:, :-1]) / deviation + deviation / 2) for deviation in deviations]
    return np.array([owed - (delta * np.diff(spot)).sum(1) for delta in deltas])


def coverage(errors: np.ndarray, overlap: int | None) -> list[float]:
    """Of each metric and then each difference. The truth comes from all [histories, 2, paths] pooled."""
    first, second = (Estimates(errors[:, hedger].ravel()).intervals() for hedger in (0, 1))
    truth = [first[name].value for name in METRICS]
    truth += [first[name].value - second[name].value for name in METRICS]
    hits = []
    for pair in errors:
        ours, theirs = (Estimates(one, overlap) for one in pair)
        found = [*ours.intervals().values(), *ours.minus(theirs).values()]
        hits.append([one.low <= true <= one.high for one, true in zip(found, truth, strict=True)])
    return list(np.mean(hits, 0))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--histories", type=int, default=1000)
    histories, generator = parser.parse_args().histories, np.random.default_rng(1)
    print("| Market | Paths | Steps |", " | ".join([*METRICS, *(f"Δ {name}" for name in METRICS)]), "|")
    print("| --- " * 11 + "|")

    def show(market: str, paths: str, steps: int, shares: list[float]) -> None:
        print(f"| {market} | {paths} | {steps} |", " | ".join(f"{100 * one:.0f}" for one in shares), "|")

    for market in ("GBM", "GARCH"):
        for windows, steps in ((814, 10), (814, 20), (814, 40), (252, 20)):
            days = returns(market, histories, windows + steps + VARIANCE_WINDOW - 1, generator)
            errors = np.array([delta_errors(history, steps) for history in days])
            show(market, f"{windows} windows", steps, coverage(errors, steps))
        pool = errors.transpose(1, 0, 2).reshape(2, -1)
        drawn = pool[:, generator.integers(pool.shape[1], size=(histories, 2500))].transpose(1, 0, 2)
        show(market, "2,500 independent", steps, coverage(drawn, None))


if __name__ == "__main__":
    main()
