"""How a hedger did against the delta on the part of a history that it never learned from."""

import warnings

import pandas as pd

from deep_kernel_hedging.data.history import HistoryData
from deep_kernel_hedging.errors import DataWarning, InputError
from deep_kernel_hedging.hedgers.base import Hedger
from deep_kernel_hedging.hedgers.black_scholes import BlackScholesHedger
from deep_kernel_hedging.history.base import History
from deep_kernel_hedging.history.periods import WARM_UP, Split
from deep_kernel_hedging.risk.intervals import Estimates

LATEST_YEARS = 4
FEWEST_OPTIONS = 40
NO_RISK = 1e-14  # an MSE below it is rounding


def record(
    hedger: Hedger, history: History, trained_until: str | None, implied: History | None, options: str
) -> str:
    """In a sentence or two. The hedger's own option is sold on each day, and `options` is what to call it."""
    if trained_until is None:
        return "It is not known which days this hedger was trained on, so it is not compared with the delta."
    problem, dates = hedger.problem, history.closes.index
    since = max(dates[-1] - pd.DateOffset(years=LATEST_YEARS), pd.Timestamp(trained_until or dates[0]))
    # The data module wants one training window before the test.
    first = max(int(dates.searchsorted(since, "right")), WARM_UP + problem.task.steps + 1)
    if len(dates) - first < WARM_UP + problem.task.steps + FEWEST_OPTIONS:
        return (
            "These prices have too few days that the hedger was not trained on to compare it with the delta."
        )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DataWarning)
            split, year = Split(test_start=dates[first]), 1 / problem.dt
            test = HistoryData(
                history,
                problem.task,
                split,
                implied=implied,
                n_train=1,
                rate=problem.rate,
                days_per_year=year,
            ).test
    except InputError as error:
        return f"The hedger could not be compared with the delta on these prices. {error}"
    ours, delta = hedger.evaluate(test), BlackScholesHedger(problem).evaluate(test)
    period = (
        f"on {options} from {dates[first]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}, days that it was not trained on"
    )
    if delta.errors.square().mean() < NO_RISK:
        return f"Neither this hedger nor the delta had any risk to hedge {period}."
    # Both start from the Black-Scholes price.
    errors = ours.errors + test.paths.growth[0] * (ours.v0 - delta.v0)
    own, theirs = (Estimates(one.numpy(), problem.task.steps) for one in (errors, delta.errors))
    ratio = own.over(theirs)["mse"]
    figure = f"its mean squared error was {ratio.value:.2f} times the delta's"
    if round(ratio.value, 2) >= 1:
        return f"This hedger did no better than the delta {period}: {figure}. You may as well hold the delta."
    chance = " A lead of that size may be chance." if own.too_short or ratio.high >= 1 else ""
    return f"This hedger did better than the delta {period}: {figure}.{chance}"
