"""An ensemble that also answers its own shortfall."""

from typing import Any

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.errors import InputError, check_number
from deep_kernel_hedging.hedgers.ensemble import EnsembleHedger
from deep_kernel_hedging.problem import Problem
from deep_kernel_hedging.recipes.feedback import optimal_multiple, with_feedback
from deep_kernel_hedging.recipes.recipe import Recipe
from deep_kernel_hedging.scenarios import Scenarios

MAX_STRENGTH = 2  # beyond it a shortfall grows in mean square, even on the training paths


class FeedbackHedger(EnsembleHedger):
    """Adds `strength` times μ/σ² times its shortfall to the ensemble's position, by at most `cap` units.

    μ/σ² is that of the training paths, and the members are fitted without feedback. `settings` are those of
    `EnsembleHedger`.
    """

    multiple: Float[Tensor, " instruments"]

    def __init__(
        self,
        problem: Problem,
        recipe: Recipe | None = None,
        *,
        strength: float = 2.0,
        cap: float | None = 0.75,
        **settings: Any,
    ) -> None:
        super().__init__(problem, recipe, **settings)
        check_number("strength", strength, at_least=0, at_most=MAX_STRENGTH)
        if cap is not None:
            check_number("cap", cap, at_least=0)
        if not problem.task.payoff.has_reference:
            raise InputError(
                "This payoff has no Black-Scholes price, so no shortfall to feed back. Use model=ensemble."
            )
        self.strength, self.cap = strength, cap
        self.register_buffer("multiple", torch.zeros(problem.n_instruments))

    def prepare(self, train: Scenarios) -> None:
        super().prepare(train)
        self.multiple.copy_(self.strength * optimal_multiple(train))

    def combine(self, wanted: list[Tensor], scenarios: Scenarios) -> Float[Tensor, "paths steps instruments"]:
        return with_feedback(super().combine(wanted, scenarios), self.multiple, self.cap, scenarios)
