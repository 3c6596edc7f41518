"""What to hold on each day."""

import warnings

import numpy as np
import pandas as pd
import torch
from torch import Tensor

from deep_kernel_hedging.errors import DataWarning, DivergedError, InputError
from deep_kernel_hedging.frictions import trades
from deep_kernel_hedging.hedgers.base import Hedger
from deep_kernel_hedging.history.alignment import Prices, as_history
from deep_kernel_hedging.history.base import History
from deep_kernel_hedging.history.periods import Date, parse_date
from deep_kernel_hedging.live.option import written_on
from deep_kernel_hedging.live.remarks import remarks
from deep_kernel_hedging.risk.error import step_profits
from deep_kernel_hedging.scenarios import Scenarios


def hedge(
    hedger: Hedger,
    prices: Prices,
    start: Date,
    *,
    implied: pd.Series | History | None = None,
    calendar: str | None = None,
) -> pd.DataFrame:
    """The hedge of one option sold at the close of `start`, up to its last trading day or the last price.

    `prices` is a Series of daily closes, or a list or DataFrame of one for each asset, and `implied` the
    implied volatility in percent for a hedger that was trained with one. `calendar` names the trading days,
    if they are not those that the dates show. The result has a row for each trading day with a close:

    - `close`
    - `position`: the units to hold from that close to the next
    - `bs_delta`: NaN where the payoff has no Black-Scholes price
    - `trade`: the units to buy at that close
    - `profit`: what the hedge has earned after costs, before that day's trade, in the money of the prices

    With several assets the first four are numbered: `close_1`, `position_1` and so on. `attrs["remarks"]`
    repeats the warnings about the option, `attrs["calendar"]` says which calendar was taken, and
    `attrs["days_left"]` counts the trading days from the last row to the expiry. Once the option has expired,
    `attrs` also has `expiry`, `payoff` and the final `profit`.
    """
    if not isinstance(hedger, Hedger):
        raise InputError(
            f"The first argument is a hedger, as from load_hedger(RUN); got {type(hedger).__name__}."
        )
    if not (hedger.prepared or hedger.baseline):
        raise InputError("This hedger has not been trained. Fit it first, or load one with load_hedger(RUN).")
    problem = hedger.problem
    history = as_history(prices, calendar)
    option = written_on(start, history, implied, problem)
    scenarios, dates, steps = option.scenarios, option.trading_dates, option.trading_steps
    # A day without a close keeps the position of the day before.
    latest = steps[steps.searchsorted(np.arange(problem.task.steps), "right") - 1]
    positions = _positions(hedger, scenarios)[:, latest]
    if not positions.isfinite().all():
        raise DivergedError("The hedger gives a position that is NaN or infinite. Train it again.")

    delta = scenarios.delta if problem.task.payoff.has_reference else torch.full_like(positions, torch.nan)
    frame = pd.DataFrame(index=dates)
    for asset, suffix in enumerate(suffixes(problem.n_assets)):
        frame[f"close{suffix}"] = option.closes.iloc[: len(steps), asset]
        for name, values in (("position", positions), ("bs_delta", delta), ("trade", trades(positions))):
            frame[f"{name}{suffix}"] = values[0, steps, asset].numpy()
    # Scenarios count in money of the expiry date, and in first closes.
    earned = torch.nn.functional.pad(step_profits(positions, scenarios)[0].cumsum(0), (1, 0))
    notional = float(option.closes.iloc[0, 0])
    profit = notional * earned / scenarios.paths.growth
    frame["profit"] = profit[steps].numpy()
    frame.attrs |= {"calendar": history.describe(), "days_left": problem.task.steps - int(steps[-1])}
    if option.expired:
        expiry, payoff = f"{option.closes.index[-1]:%Y-%m-%d}", notional * scenarios.payoff.item()
        frame.attrs |= {"expiry": expiry, "payoff": payoff, "profit": profit[-1].item()}
    frame.attrs["remarks"] = list(remarks(hedger, option, parse_date("start", start), history.calendar))
    for remark in frame.attrs["remarks"]:
        warnings.warn(remark, DataWarning, stacklevel=2)
    return frame


def suffixes(n_assets: int) -> list[str]:
    """What tells each asset's columns apart."""
    return [f"_{number}" for number in range(1, n_assets + 1)] if n_assets > 1 else [""]


@torch.no_grad()
def _positions(hedger: Hedger, scenarios: Scenarios) -> Tensor:
    training = hedger.training
    try:
        return hedger.eval().positions(scenarios.to(hedger.device)).cpu().double()
    finally:
        hedger.train(training)
