"""The answer of `dkh hedge`, whatever was asked and however it will be shown."""

from dataclasses import dataclass, field, replace
from statistics import median_high
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from deep_kernel_hedging.contracts.european_call import EuropeanCall
from deep_kernel_hedging.errors import spelling
from deep_kernel_hedging.history.base import History
from deep_kernel_hedging.live.book import IMPLIED, TERMS, Accounts, Holdings
from deep_kernel_hedging.live.choice import Train, choose, passed_over, yesterday
from deep_kernel_hedging.live.positions import daily_table
from deep_kernel_hedging.live.record import record
from deep_kernel_hedging.live.remarks import on_age
from deep_kernel_hedging.live.sources import PRETRAINED, PositionSource
from deep_kernel_hedging.live.terms import Terms

if TYPE_CHECKING:
    from deep_kernel_hedging.hedgers.base import Hedger

# What every answer has at the last close.
FIGURES = (
    *("date", "close", "position", "trade", "held", "bs_delta", "realised_volatility", *IMPLIED),
    *("profit", "total_profit", "rate", "dividend_yield", "futures", "hedger", "calendar"),
)


@dataclass(frozen=True)
class Answer:
    """Positions are in units of the underlying, and money is that of the prices.

    Attributes:
        form: What was asked about: one option, a book, a hedger's own option, or a day's quotes.
        now: Those of the `FIGURES` that are known. For a book they are net.
        table: A row for each close of one option, or for each option of a book or of the quotes.
        daily: The net figures at each close, up to the settlement.
        options: A row for each option, with its terms.
        remarks: What to know before trading on it.
        assumptions: In a sentence.
        record: How the hedger did against the delta, in a sentence or two.
    """

    form: Literal["option", "book", "own", "quotes"]
    now: dict[str, Any]
    table: pd.DataFrame
    remarks: list[str]
    assumptions: str = ""
    record: str = ""
    daily: pd.DataFrame = field(default_factory=pd.DataFrame)
    options: pd.DataFrame = field(default_factory=pd.DataFrame)


def for_holdings(
    holdings: Holdings, terms: Terms, source: PositionSource | None = None, train: Train | None = None
) -> Answer:
    """For an option or a book. Without a `source` the hedger is chosen, and `train` asks for a fitted one."""
    history, chosen = holdings.history, source is None
    source = source or choose(holdings, terms, train)
    accounts = holdings.accounts(source, terms)
    options, daily, said = accounts.options, accounts.daily, accounts.remarks
    current = daily.index[-1] == holdings.today
    if holdings.held is None and current:
        if before := yesterday(holdings, terms, source, chosen, train is not None):
            options.loc[before[0].index, "trade"] = options["position"] - before[0]
            daily.loc[holdings.today, "trade"] = options["trade"].sum()
            said.append(before[1])
        elif chosen and source.name == PRETRAINED:
            said += passed_over(history, terms)
        if terms.volatility is not None and len(daily) > 1:
            said.append(
                "Earlier days are taken at today's implied volatility too. If you gave another one "
                f"yesterday, give {spelling('held')} for the right trade."
            )
    if (until := source.trained_until) and until > f"{daily.index[0]:%Y-%m-%d}":
        said.append(f"The hedger was trained on prices up to {until}, so it has seen days after the start.")
    if options["days_left"].any() or not holdings.alone:
        said += on_age(holdings.today)
    now = dict(daily.iloc[-1]) | _context(history, accounts.terms, source.name, holdings.held)
    now |= {"realised_volatility": options["realised_volatility"].max()}
    if not current:  # the hedge was closed on an earlier day
        now |= {"trade": -(holdings.held or 0.0), "realised_volatility": None}
    columns = [*TERMS, "position", "bs_delta", "trade"]
    return Answer(
        "option" if holdings.alone else "book",
        now,
        daily_table(holdings, accounts) if holdings.alone else options[columns + accounts.known],
        said,
        accounts.terms.describe(f"{history.calendar.days_per_year} trading days"),
        _record(holdings, accounts, source),
        daily,
        options[[*columns, "total_profit", *IMPLIED, "sale_volatility", "days_left"]].astype(
            {"days_left": int}
        ),
    )


def _record(holdings: Holdings, accounts: Accounts, source: PositionSource) -> str:
    if not (lives := list(holdings.lives.values())):
        return ""
    usual, kind = lives[0], "options like this one"
    if len({(life.steps, life.payoff) for life in lives}) > 1:
        usual = replace(usual, steps=median_high(life.steps for life in lives), payoff=EuropeanCall())
        kind = f"at-the-money options of {usual.steps} days"
    return record(source, holdings.history, accounts.terms, usual, kind)


def _context(history: History, terms: Terms, hedger: str, held: float | None) -> dict[str, Any]:
    last = {"date": history.closes.index[-1], "close": history.closes.iloc[-1, 0]}
    return last | _carry(terms) | {"held": held, "hedger": hedger, "calendar": history.describe()}


def _carry(terms: Terms) -> dict[str, Any]:
    return {"rate": terms.interest, "dividend_yield": terms.dividend_yield or 0.0, "futures": terms.futures}


def for_own_option(
    hedger: "Hedger", name: str, history: History, start: pd.Timestamp, terms: Terms, held: float | None
) -> Answer:
    """For the option that `hedger`, which the user calls `name`, was trained for."""
    from deep_kernel_hedging.live.own_option import own_option

    frame = own_option(hedger, history, start, terms, held)
    now, said = dict(frame.iloc[-1]), frame.attrs["remarks"]
    if "expiry" in frame.attrs:
        last = now if frame.attrs["expiry"] == f"{history.days[-1]:%Y-%m-%d}" else dict.fromkeys(now, 0.0)
        for asset in (one.removeprefix("trade") for one in frame.filter(like="trade")):
            trade = -(last[f"position{asset}"] if held is None else held)
            now |= {f"position{asset}": 0.0, f"bs_delta{asset}": 0.0, f"trade{asset}": trade}
        now["profit"] = frame.attrs["profit"]
    else:
        said += on_age(history.days[-1])
    now |= _context(history, terms.with_rate(hedger.problem.rate), name, held)
    return Answer("own", now, frame, said, daily=frame)


def for_quotes(hedger: "Hedger", name: str, quotes: pd.DataFrame, terms: Terms) -> Answer:
    """For one sold option of each quote of the last date. `terms` are from `quote_terms`."""
    from deep_kernel_hedging.live.quotes import hedge_quotes, listed_option

    frame = hedge_quotes(hedger, quotes, **_carry(terms))
    frame.attrs["choice"], last = listed_option(hedger).choice, frame.iloc[-1]
    now = {"date": last["date"], "close": last["underlying"], "hedger": name} | _carry(terms)
    said = list(on_age(last["date"]))
    return Answer("quotes", now, frame, said, terms.describe("365 calendar days"), options=frame)
