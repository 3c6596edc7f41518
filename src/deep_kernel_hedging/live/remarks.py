"""What someone should know before trading on a hedger's positions."""

from collections.abc import Iterator

import pandas as pd

from deep_kernel_hedging.features.any_option import AnyOption
from deep_kernel_hedging.hedgers.base import Hedger
from deep_kernel_hedging.history.calendars import ROWS, Calendar
from deep_kernel_hedging.history.periods import WARM_UP
from deep_kernel_hedging.live.option import Option

SLACK = 1e-4  # the range of training is kept in float32


def remarks(hedger: Hedger, option: Option, start: pd.Timestamp, calendar: Calendar) -> Iterator[str]:
    problem, dates = hedger.problem, option.closes.index
    if dates[0] != start:
        yield f"There is no close on {start:%Y-%m-%d}, so the option is sold on {dates[0]:%Y-%m-%d}."
    if problem.market is not None or problem.common_start:
        yield (
            f"The hedger was made for simulated paths. Each trading day counts as one of its steps of "
            f"1/{1 / problem.dt:.4g} year, at its interest rate of {problem.rate:.2%}, and the variance "
            f"of the last {WARM_UP} returns stands in for the model's. "
            "One trained on these prices may do better."
        )
    elif (calendar.days_per_year > 300) != (1 / problem.dt > 300) and calendar.name != ROWS:
        yield (
            f"The hedger was trained on a year of {1 / problem.dt:.4g} days, and the calendar "
            f"{calendar.name} has {calendar.days_per_year}. Each trading day counts as one of its steps."
        )
    if option.steps[-1] > problem.task.steps:
        yield f"The day of expiry has no close, so the option is settled at that of {dates[-1]:%Y-%m-%d}."
    if not hedger.baseline:  # a formula has no range
        yield from _beyond_training(hedger, option)
    if option.expired:
        yield (
            f"The option expired on {dates[-1]:%Y-%m-%d}, so there is nothing to hold now. "
            "The last row is its last trading day."
        )


def _beyond_training(hedger: Hedger, option: Option) -> Iterator[str]:
    paths, dates, seen = option.scenarios.paths, option.trading_dates, hedger.seen.double().cpu()
    task, quantities = hedger.problem.task, {"realised volatility": (paths.variance.sqrt(), seen[1].sqrt())}
    if not isinstance(task.features, AnyOption):
        quantities = {"price, as a share of the first close,": (paths.spot, seen[0])} | quantities
    elif task.features.distance(paths, task.payoff)[0, 0].abs() > task.features.reach:
        width = task.features.reach * task.features.deviation(paths)[0, 0]
        forward = option.closes.iloc[0, 0] * paths.growth[0]
        yield (
            f"The strike is outside those that the hedger was trained on, which for this start and expiry "
            f"run from {forward * (-width).exp():.5g} to {forward * width.exp():.5g}. While the price is "
            "that far from it, the position is close to the delta."
        )
    for name, (values, ranges) in quantities.items():
        for asset, (low, high) in enumerate(ranges.T.tolist()):
            series = pd.Series(values[0, option.trading_steps, asset].numpy(), dates)
            outside = series[~series.between(low * (1 - SLACK), high * (1 + SLACK))]
            if len(outside):
                whose = f"Asset {asset + 1}'s" if ranges.shape[1] > 1 else "The"
                yield (
                    f"{whose} {name} is outside the range that the hedger was trained on, {low:.1%} to "
                    f"{high:.1%}, on {len(outside)} of {len(dates)} days, last on "
                    f"{outside.index[-1]:%Y-%m-%d} ({outside.iloc[-1]:.1%}). "
                    "Those positions are extrapolated: compare them with the delta."
                )
