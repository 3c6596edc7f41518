"""What to hold on each day against one option."""

from typing import TYPE_CHECKING

import pandas as pd

from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.history.alignment import Prices, as_history
from deep_kernel_hedging.history.base import History
from deep_kernel_hedging.history.periods import Date, parse_date
from deep_kernel_hedging.live.book import Accounts, Holdings, remarked
from deep_kernel_hedging.live.contract import Contract
from deep_kernel_hedging.live.sources import source_of
from deep_kernel_hedging.live.terms import Terms

if TYPE_CHECKING:
    from deep_kernel_hedging.hedgers.base import Hedger


def hedge(
    hedger: "Hedger",
    prices: Prices,
    start: Date | None = None,
    *,
    strike: float | None = None,
    expiry: Date | None = None,
    put: bool = False,
    quantity: float = -1.0,
    premium: float | None = None,
    rate: float | None = None,
    dividend_yield: float | None = None,
    futures: bool = False,
    volatility: float | None = None,
    held: float | None = None,
    implied: pd.Series | History | None = None,
    calendar: str | None = None,
) -> pd.DataFrame:
    """The hedge of an option from the close of `start`, up to its last trading day or the last price.

    With `strike` and `expiry` it is that call, or `put`, and `start` defaults to the last close. `quantity`
    is negative for options sold; the strike and the `premium` are in the money of the prices. Without them it
    is one sold option of the kind that the hedger was trained for.

    `prices` is a Series of daily closes, or a list or DataFrame of one for each asset, and `implied` a Series
    of implied volatility in percent. `calendar` names the trading days, if not those that the dates show.

    `rate` and `dividend_yield` are yearly and continuous, as 0.05, and `rate` is by default the hedger's own.
    `futures` says that the prices are a future's. `volatility` is the option's implied volatility now, as
    0.2, and `held` the units that were held before the last close. The result has a row for each close:

    - `close`
    - `position`: the units to hold from that close to the next
    - `bs_delta`: what the delta would hold; NaN where the payoff has no Black-Scholes price
    - `trade`: the units to buy at that close
    - `profit`: what the hedge has earned after costs, before that day's trade, in the money of the prices
    - `total_profit`, with a premium: that of the option and the hedge together
    - `implied_volatility` and `implied_delta`, with a `volatility`, a `premium` or `implied`

    With several assets the first four are numbered: `close_1`, `position_1` and so on. `attrs["remarks"]`
    repeats the warnings about the option, `attrs["calendar"]` says which calendar was taken, and
    `attrs["days_left"]` counts the trading days from the last row to the expiry. Once the option has expired,
    `attrs` also has `expiry`, the `payoff` of one option, and the final `profit` and `total_profit`.
    """
    source, history = source_of(hedger), as_history(prices, calendar)
    terms = Terms(rate, dividend_yield, futures, volatility, implied)
    if strike is not None and expiry is not None:
        contract = Contract(strike, expiry, put, start, quantity, premium)
        holdings = Holdings([contract], history, held=held, alone=True)
        frame = daily_table(holdings, holdings.accounts(source, terms))
    elif (strike, expiry, put, quantity, premium) != (None, None, False, -1, None):
        raise InputError("Give both the strike and the expiry of the option.")
    elif start is None:
        raise InputError("Give the day the option is sold, as start, or its strike and expiry.")
    else:
        from deep_kernel_hedging.live.own_option import own_option

        frame = own_option(hedger, history, parse_date("start", start), terms, held)
    return remarked(frame, frame.attrs["remarks"])


def daily_table(holdings: Holdings, accounts: Accounts) -> pd.DataFrame:
    """The table of `hedge`, from the accounts of one option."""
    (contract,), life, history = holdings.contracts, holdings.lives[0], holdings.history
    frame = accounts.daily[["close", "position", "bs_delta", "trade", "profit", *accounts.known]]
    notes = {"calendar": history.describe(), "remarks": accounts.remarks}
    if not accounts.options["days_left"].item():
        frame, end = frame.iloc[:-1].copy(), frame.iloc[-1]
        notes |= {
            "expiry": f"{end.name:%Y-%m-%d}",
            "payoff": max(life.side * (end["close"] - contract.strike), 0.0),
        }
        notes |= end.filter(like="profit").to_dict()
    days = history.day_numbers[life.row :]
    frame.attrs = notes | {"days_left": life.steps - int(days[len(frame) - 1] - days[0])}
    return frame


def suffixes(n_assets: int) -> list[str]:
    """What tells each asset's columns apart."""
    return [f"_{number}" for number in range(1, n_assets + 1)] if n_assets > 1 else [""]
