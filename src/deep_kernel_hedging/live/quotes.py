"""Today's hedge ratio of every listed option."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import torch

from deep_kernel_hedging.chains.chain import Chain
from deep_kernel_hedging.chains.checks import COLUMNS
from deep_kernel_hedging.chains.market import HALF_LIVES, stretches
from deep_kernel_hedging.contracts.listed_option import ListedOption
from deep_kernel_hedging.errors import InputError, warn
from deep_kernel_hedging.features.listed import Listed
from deep_kernel_hedging.hedgers.base import Hedger, check_hedger
from deep_kernel_hedging.hedgers.learned import LearnedHedger

ENOUGH_DATES = int(HALF_LIVES.max())


def listed_option(hedger: Hedger) -> ListedOption:
    if not isinstance(option := hedger.problem.task.payoff, ListedOption):
        raise InputError(
            "The hedger was not trained on option quotes. Give it --prices, or train one with "
            "experiment=listed_options data=chain data.file=FILE."
        )
    return option


def hedge_quotes(
    hedger: Hedger, quotes: pd.DataFrame, *, rate: float | None = None, dividend_yield: float | None = None
) -> pd.DataFrame:
    """The quotes of the last date, with `implied_volatility`, `bs_delta` and the hedger's `position`.

    A position is in units of the underlying, against one option sold on one unit. An option of a kind that
    the hedger was not trained on is not `covered`, and gets the delta. Earlier dates give the day's market.
    `rate` and `dividend_yield` replace those that the hedger was trained with.
    """
    check_hedger(hedger)
    option, problem = listed_option(hedger), hedger.problem
    given: dict[str, Any] = {"rate": rate, "dividend_yield": dividend_yield}
    chain = Chain(quotes, replace(option, **{name: one for name, one in given.items() if one is not None}))
    rows = np.flatnonzero(chain.day == len(chain.dates) - 1)
    # No hedger looks ahead, so today's quote can stand in for the later ones.
    scenarios = problem.scenarios(chain.paths(rows[:, None].repeat(problem.task.steps + 1, axis=1)))
    with torch.no_grad(), hedger.in_eval_mode():
        positions = hedger.positions(scenarios.to(hedger.device))[:, 0, 0].cpu().numpy()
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
    delta = scenarios.delta[:, 0, 0]
    frame = chain.quotes.iloc[rows][COLUMNS].reset_index(drop=True)
    return frame.assign(
        implied_volatility=np.where(chain.volatility[rows] > 0, chain.volatility[rows], np.nan),
        bs_delta=delta.numpy(),
        position=np.where(covered, positions, scenarios.frictions.limit(delta)),
        covered=covered,
    )
