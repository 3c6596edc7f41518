"""The option that a hedger was trained for, whatever its payoff and however many its assets."""

import numpy as np
import pandas as pd
import torch

from deep_kernel_hedging.errors import InputError, spelling
from deep_kernel_hedging.frictions import trades
from deep_kernel_hedging.hedgers.base import Hedger
from deep_kernel_hedging.history.base import History
from deep_kernel_hedging.live.contract import first_row
from deep_kernel_hedging.live.positions import suffixes
from deep_kernel_hedging.live.remarks import on_dates, on_prices
from deep_kernel_hedging.live.sources import source_of
from deep_kernel_hedging.live.terms import Terms
from deep_kernel_hedging.live.trained import check_inputs, cutter, positions_of
from deep_kernel_hedging.risk.error import step_profits


def own_option(
    hedger: Hedger, history: History, start: pd.Timestamp, terms: Terms, held: float | None = None
) -> pd.DataFrame:
    """The table of `hedge` for one such option, sold at the first close on or after `start`."""
    source, problem, dates = source_of(hedger), hedger.problem, history.closes.index
    _check(hedger, history, terms, held)
    first, n_steps = first_row(dates, start), problem.task.steps
    days = history.day_numbers - history.day_numbers[first]
    last = min(int(days.searchsorted(n_steps)), len(dates) - 1)  # an expiry without a close takes the next
    expired = bool(days[last] >= n_steps)
    rows = slice(first, last + 1 - expired)
    remarks = [
        *on_dates(history, start, first, last, n_steps),
        *on_prices(source, history, first, last, expired),
    ]
    scenarios = problem.scenarios(
        cutter(problem, history, terms.implied, first, last)(np.array([first]), n_steps)
    )
    # A day without a close keeps the position of the day before.
    steps = days[rows]
    positions = positions_of(hedger, scenarios)[:, steps[steps.searchsorted(np.arange(n_steps), "right") - 1]]
    delta = scenarios.delta if problem.task.payoff.has_reference else torch.full_like(positions, torch.nan)
    frame = pd.DataFrame(index=dates[rows].rename("date"))
    for asset, suffix in enumerate(suffixes(problem.n_assets)):
        frame[f"close{suffix}"] = history.closes.iloc[rows, asset]
        for name, values in (("position", positions), ("bs_delta", delta), ("trade", trades(positions))):
            frame[f"{name}{suffix}"] = values[0, steps, asset].numpy()
    # Scenarios count in money of the expiry date, and in first closes.
    notional, earned = float(history.closes.iloc[first, 0]), step_profits(positions, scenarios)[0].cumsum(0)
    profit = notional * torch.nn.functional.pad(earned, (1, 0)) / scenarios.paths.growth
    frame["profit"] = profit[steps].numpy()
    frame.attrs = {"calendar": history.describe(), "days_left": n_steps - int(steps[-1]), "remarks": remarks}
    if expired:
        payoff = notional * scenarios.payoff.item()
        frame.attrs |= {"expiry": f"{dates[last]:%Y-%m-%d}", "payoff": payoff, "profit": profit[-1].item()}
    elif held is not None:
        frame.loc[dates[-1], "trade"] = frame["position"].iloc[-1] - held
    return frame


def _check(hedger: Hedger, history: History, terms: Terms, held: float | None) -> None:
    problem = hedger.problem
    check_inputs(problem, history.closes.shape[1], terms.implied is not None)
    if terms.implied is not None and not problem.has_implied:
        raise InputError("The hedger was trained without an implied volatility. Leave it out.")
    if held is not None and problem.n_assets > 1:
        raise InputError(f"{spelling('held')} is for one asset. Leave it out.")
    rate = None if terms.rate == problem.rate else terms.rate
    if rate is not None or terms.dividend_yield or terms.futures or terms.volatility:
        raise InputError(
            f"The option that the hedger was trained for has its interest rate of {problem.rate:.2%}, and no "
            f"dividends or implied volatility. For other terms give {spelling('strike')} and "
            f"{spelling('expiry')}, or train with that rate."
        )
