"""An objective that learns from every step of a path."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.errors import check_number
from deep_kernel_hedging.recipes.objective import Objective
from deep_kernel_hedging.risk.error import step_profits
from deep_kernel_hedging.scenarios import Scenarios


@dataclass(frozen=True)
class StepErrors(Objective):
    """Σ (V_{k+1} − V_k − φ_k G_k)², plus `final_weight` times the loss of the final error from V_0.

    The extra output corrects the reference price to the option's value V, and V_n is the payoff.
    """

    final_weight: float = 0.1
    n_extra: ClassVar[int] = 1
    learns_v0: ClassVar[bool] = False

    def __post_init__(self) -> None:
        check_number("final_weight", self.final_weight, at_least=0)

    def __call__(
        self,
        positions: Float[Tensor, "paths steps instruments"],
        extra: Float[Tensor, "paths steps extra"],
        scenarios: Scenarios,
        v0: Float[Tensor, " paths"],
        loss: Callable[[Tensor], Tensor],
    ) -> Float[Tensor, ""]:
        value, profits = scenarios.value + extra[..., 0], step_profits(positions, scenarios)
        following = torch.cat([value[:, 1:].detach(), scenarios.payoff[:, None]], dim=1)
        final = scenarios.payoff - value[:, 0].detach() - profits.sum(1)
        return (following - value - profits).square().sum(1).mean() + self.final_weight * loss(final)
