"""Today's hedge ratio of every listed option."""

from dataclasses import replace

import numpy as np
import pandas as pd

from deep_kernel_hedging.chains.chain import Chain
from deep_kernel_hedging.chains.market import HALF_LIVES, stretches
from deep_kernel_hedging.contracts.listed_option import ListedOption
from deep_kernel_hedging.errors import InputError, warn
from deep_kernel_hedging.features.listed import Listed
from deep_kernel_hedging.hedgers.base import Hedger, check_hedger
from deep_kernel_hedging.hedgers.learned import LearnedHedger
from deep_kernel_hedging.live.terms import Terms
from deep_kernel_hedging.live.trained import positions_of
from deep_kernel_hedging.readers.quote_checks import COLUMNS

ENOUGH_DATES = int(HALF_LIVES.max())


def listed_option(hedger: Hedger) -> ListedOption:
    if not isinstance(option := hedger.problem.task.payoff, ListedOption):
        raise InputError(
            "The hedger was not trained on option quotes. Give it --prices, or train one with "
            "experiment=listed_options data=chain data.file=FILE."
        )
    return option


def quote_terms(hedger: Hedger, terms: Terms) -> Terms:
    """`terms`, with the rate and the dividend yield of the hedger's training where they give none."""
    option = listed_option(hedger)
    own = (
        option.dividend_yield if terms.dividend_yield is None and not terms.futures else terms.dividend_yield
    )
    return replace(terms.with_rate(option.rate), dividend_yield=own)


def hedge_quotes(
    hedger: Hedger,
    quotes: pd.DataFrame,
    *,
    rate: float | None = None,
    dividend_yield: float | None = None,
    futures: bool = False,
) -> pd.DataFrame:
    """The quotes of the last date, with `implied_volatility`, `bs_delta` and the hedger's `position`.

    A position is in units of the underlying, against one option sold on one unit. An option of a kind that
    the hedger was not trained on is not `covered`, and gets the delta. Earlier dates give the day's market.
    Nothing is held against an option that expires on that date. `rate` and `dividend_yield`, yearly and
    continuous, replace those that the hedger was trained with. With `futures` the underlying is a future.
    """
    check_hedger(hedger)
    problem, terms = hedger.problem, quote_terms(hedger, Terms(rate, dividend_yield, futures))
    chain = Chain(quotes, replace(listed_option(hedger), rate=terms.interest, dividend_yield=terms.payout))
    rows = np.flatnonzero(chain.day == len(chain.dates) - 1)
    # No hedger looks ahead, so today's quote can stand in for the later ones.
    scenarios = problem.scenarios(chain.paths(rows[:, None].repeat(problem.task.steps + 1, axis=1)))
    positions, is_open = positions_of(hedger, scenarios)[:, 0, 0].numpy(), chain.days_left[rows] > 0
    stretch, covered = stretches(chain.dates.to_numpy()), chain.chosen[rows]
    learned = any(isinstance(module, LearnedHedger) for module in hedger.modules())
    if (
        learned
        and isinstance(problem.task.features, Listed)
        and (dates := sum(stretch == stretch[-1])) < ENOUGH_DATES
    ):
        warn(
            f"The hedger reads the market of the last months, and the quotes have {dates} "
            f"date{'s' * int(dates > 1)}. It takes the rest as uneventful: give {ENOUGH_DATES} dates or more."
        )
    if not is_open.all():
        warn(f"{sum(~is_open):,} option(s) expired at this close, so nothing is held against them.")
    delta = scenarios.delta[:, 0, 0]
    frame = chain.quotes.iloc[rows][COLUMNS].reset_index(drop=True)
    return frame.assign(
        implied_volatility=np.where(chain.volatility[rows] > 0, chain.volatility[rows], np.nan),
        bs_delta=np.where(is_open, delta, 0),
        position=np.where(is_open, np.where(covered, positions, scenarios.frictions.limit(delta)), 0),
        covered=covered,
    )
