"""What to hold on each day."""

import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
import torch
from jaxtyping import Float
from scipy.optimize import brentq
from torch import Tensor

from deep_kernel_hedging.contracts.base import Payoff
from deep_kernel_hedging.errors import DataWarning, DivergedError, InputError
from deep_kernel_hedging.frictions import trades
from deep_kernel_hedging.hedgers.base import Hedger, check_hedger
from deep_kernel_hedging.history.alignment import Prices, as_history
from deep_kernel_hedging.history.base import History
from deep_kernel_hedging.history.periods import Date, parse_date
from deep_kernel_hedging.live.contract import Contract
from deep_kernel_hedging.live.option import written_on
from deep_kernel_hedging.live.remarks import remarks
from deep_kernel_hedging.risk.error import step_profits
from deep_kernel_hedging.scenarios import Scenarios

MOST_VOLATILITY = 100.0


def hedge(
    hedger: Hedger,
    prices: Prices,
    start: Date | None = None,
    *,
    strike: float | None = None,
    expiry: Date | None = None,
    put: bool = False,
    quantity: float = -1.0,
    premium: float | None = None,
    implied: pd.Series | History | None = None,
    calendar: str | None = None,
) -> pd.DataFrame:
    """The hedge of an option from the close of `start`, up to its last trading day or the last price.

    With `strike` and `expiry` it is that call, or `put`, and `start` defaults to the last close. `quantity`
    is negative for options sold; the strike and the `premium` are in the money of the prices. Without them it
    is one sold option of the kind that the hedger was trained for.

    `prices` is a Series of daily closes, or a list or DataFrame of one for each asset, and `implied` the
    implied volatility in percent for a hedger that was trained with one. `calendar` names the trading days,
    if they are not those that the dates show. The result has a row for each trading day with a close:

    - `close`
    - `position`: the units to hold from that close to the next
    - `bs_delta`: what the delta would hold; NaN where the payoff has no Black-Scholes price
    - `trade`: the units to buy at that close
    - `profit`: what the hedge has earned after costs, before that day's trade, in the money of the prices
    - `total_profit`, with a premium: that of the option and the hedge together

    With several assets the first four are numbered: `close_1`, `position_1` and so on. `attrs["remarks"]`
    repeats the warnings about the option, `attrs["calendar"]` says which calendar was taken, and
    `attrs["days_left"]` counts the trading days from the last row to the expiry. Once the option has expired,
    `attrs` also has `expiry`, the `payoff` of one option, and the final `profit` and `total_profit`.
    """
    check_hedger(hedger)
    history = as_history(prices, calendar)
    if strike is not None and expiry is not None:
        contract = Contract(strike, expiry, put, start, quantity, premium)
        frame = hedge_contract(hedger, history, contract, implied)
    elif (strike, expiry, put, quantity, premium) != (None, None, False, -1, None):
        raise InputError("Give both the strike and the expiry of the option.")
    elif start is None:
        raise InputError("Give the day the option is sold, as start, or its strike and expiry.")
    else:
        frame = _daily(hedger, history, parse_date("start", start), implied)
    for remark in frame.attrs["remarks"]:
        warnings.warn(remark, DataWarning, stacklevel=2)
    return frame


def hedge_contract(
    hedger: Hedger, history: History, contract: Contract, implied: pd.Series | History | None
) -> pd.DataFrame:
    """As `hedge`, but the remarks are only in `attrs`."""
    life, expiry = contract.life(history), pd.Timestamp(contract.expiry)
    start = pd.Timestamp(contract.start or life.start)
    frame = _daily(life.served_by(hedger), history, start, implied, contract.quantity, contract.premium)
    if (last := history.trading_days(life.start, expiry)[-1]) != expiry:
        frame.attrs["remarks"].append(
            f"{expiry:%Y-%m-%d} is no trading day, so the option is taken to expire on {last:%Y-%m-%d}."
        )
    return frame


def _daily(
    hedger: Hedger,
    history: History,
    start: pd.Timestamp,
    implied: pd.Series | History | None,
    quantity: float = -1.0,
    premium: float | None = None,
) -> pd.DataFrame:
    problem = hedger.problem
    option = written_on(start, history, implied, problem)
    scenarios, dates, steps = option.scenarios, option.trading_dates, option.trading_steps
    # A day without a close keeps the position of the day before.
    latest = steps[steps.searchsorted(np.arange(problem.task.steps), "right") - 1]
    with torch.no_grad(), hedger.in_eval_mode():
        positions = hedger.positions(scenarios.to(hedger.device)).cpu().double()[:, latest]
    if not positions.isfinite().all():
        raise DivergedError("The hedger gives a position that is NaN or infinite. Train it again.")

    delta = scenarios.delta if problem.task.payoff.has_reference else torch.full_like(positions, torch.nan)
    frame = pd.DataFrame(index=dates)
    for asset, suffix in enumerate(suffixes(problem.n_assets)):
        frame[f"close{suffix}"] = option.closes.iloc[: len(steps), asset]
        for name, values in (("position", positions), ("bs_delta", delta), ("trade", trades(positions))):
            frame[f"{name}{suffix}"] = -quantity * values[0, steps, asset].numpy()
    # Scenarios count in money of the expiry date, and in first closes.
    each = step_profits(positions if quantity < 0 else -positions, scenarios)  # a buyer pays costs too
    earned = abs(quantity) * torch.nn.functional.pad(each[0].cumsum(0), (1, 0))
    notional, growth = float(option.closes.iloc[0, 0]), scenarios.paths.growth
    profit = notional * earned / growth
    frame["profit"] = profit[steps].numpy()
    frame.attrs |= {"calendar": history.describe(), "days_left": problem.task.steps - int(steps[-1])}
    if option.expired:
        expiry, payoff = f"{option.closes.index[-1]:%Y-%m-%d}", notional * scenarios.payoff.item()
        frame.attrs |= {"expiry": expiry, "payoff": payoff, "profit": profit[-1].item()}
    if premium is not None:
        values = _values(problem.task.payoff, scenarios, premium / notional)
        total = profit + quantity * (notional * values - premium * growth[0]) / growth
        frame["total_profit"] = total[steps].numpy()
        frame.attrs |= {"total_profit": total[-1].item()} if option.expired else {}
    frame.attrs["remarks"] = list(remarks(hedger, option, start, history.calendar))
    return frame


def _values(payoff: Payoff, scenarios: Scenarios, premium: float) -> Float[Tensor, " dates"]:
    """In money of the expiry date: the price at the volatility that gives the premium, then the payoff."""
    paths = scenarios.paths

    def prices(volatility: float) -> Tensor:
        constant = replace(paths, variance=torch.full_like(paths.variance, volatility**2))
        return payoff.price(paths.spot[:, :-1], constant)[0]

    # No volatility gives a premium below the intrinsic value; zero comes closest.
    target = min(max(premium, prices(0)[0].item()), prices(MOST_VOLATILITY)[0].item())
    implied = brentq(lambda volatility: prices(volatility)[0].item() - target, 0, MOST_VOLATILITY)
    return torch.cat([prices(implied) * paths.growth[:-1], scenarios.payoff])


def suffixes(n_assets: int) -> list[str]:
    """What tells each asset's columns apart."""
    return [f"_{number}" for number in range(1, n_assets + 1)] if n_assets > 1 else [""]
