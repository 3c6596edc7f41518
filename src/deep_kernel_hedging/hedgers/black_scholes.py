"""The practitioner's baseline."""

from dataclasses import replace

from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.contracts.listed_option import ListedOption
from deep_kernel_hedging.errors import ArgumentError, InputError, check_number
from deep_kernel_hedging.hedgers.base import Hedger
from deep_kernel_hedging.problem import Problem
from deep_kernel_hedging.recipes.recipe import Recipe
from deep_kernel_hedging.scenarios import Scenarios


class BlackScholesHedger(Hedger):
    """Holds the delta at the current variance.

    `rate` replaces the market's interest rate inside the delta. The paper's Heston tables match `rate=0`.
    """

    reads_features = False

    def __init__(self, problem: Problem, recipe: Recipe | None = None, *, rate: float | None = None) -> None:
        super().__init__(problem, recipe)
        if not problem.task.payoff.has_reference:
            raise InputError(
                "This payoff has no Black-Scholes price, and so no delta. Choose a learned model."
            )
        if rate is not None:
            check_number("rate", rate, at_least=-1, at_most=1)
            if isinstance(problem.task.payoff, ListedOption):
                raise ArgumentError("rate", "has no say in an implied delta. Set data.rate.")
        self.rate = rate

    def forward(self, scenarios: Scenarios) -> Float[Tensor, "paths steps instruments"]:
        delta = scenarios.delta.clone()
        if self.rate is not None:
            paths = replace(scenarios.paths, rate=self.rate)
            delta[..., : self.problem.n_assets] = self.problem.task.payoff.delta(paths)
        return delta
