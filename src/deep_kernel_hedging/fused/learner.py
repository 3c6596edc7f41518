"""What the compiled path reads of a hedger."""

from typing import Protocol

from torch import Tensor, nn

from deep_kernel_hedging.layers.standardiser import Standardiser
from deep_kernel_hedging.problem import Problem
from deep_kernel_hedging.recipes.capital import Capital
from deep_kernel_hedging.recipes.recipe import Recipe


class Learner(Protocol):
    """A LightningModule with these attributes."""

    problem: Problem
    recipe: Recipe
    capital: Capital
    standardiser: Standardiser
    v0_weights: nn.Parameter
    threshold: nn.Parameter | None
    n_outputs: int

    @property
    def network(self) -> nn.Module: ...


def outside_network(hedger: Learner) -> list[Tensor]:
    return [hedger.v0_weights] if hedger.threshold is None else [hedger.v0_weights, hedger.threshold]
