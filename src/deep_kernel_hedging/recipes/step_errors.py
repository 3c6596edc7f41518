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

    The extra output, times `value_scale`, corrects the reference price to the option's value V, and V_n is
    the payoff. AdamW moves all outputs alike, while a price needs far finer steps than a position.
    """

    final_weight: float = 0.1
    value_scale: float = 0.1
    n_extra: ClassVar[int] = 1
    learns_v0: ClassVar[bool] = False

    def __post_init__(self) -> None:
        check_number("final_weight", self.final_weight, at_least=0)
        check_number("value_scale", self.value_scale, at_least=0)

    def value(
        self, extra: Float[Tensor, "paths steps extra"], scenarios: Scenarios
    ) -> Float[Tensor, "paths steps"]:
        anchor, correction = scenarios.anchor, self.value_scale * extra[..., 0]
        return (
            scenarios.value + correction if anchor is None else anchor.value + anchor.value_unit * correction
        )

    def __call__(
        self,
        positions: Float[Tensor, "paths steps instruments"],
        extra: Float[Tensor, "paths steps extra"],
        scenarios: Scenarios,
        v0: Float[Tensor, " paths"],
        loss: Callable[[Tensor], Tensor],
    ) -> Float[Tensor, ""]:
        value, profits = self.value(extra, scenarios), step_profits(positions, scenarios)
        following = torch.cat([value[:, 1:].detach(), scenarios.payoff[:, None]], dim=1)
        final = scenarios.payoff - value[:, 0].detach() - profits.sum(1)
        return (following - value - profits).square().sum(1).mean() + self.final_weight * loss(final)
