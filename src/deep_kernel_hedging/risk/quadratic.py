"""The quadratic loss."""

from dataclasses import dataclass

from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.risk.loss import Loss


@dataclass(frozen=True)
class Quadratic(Loss):
    """mean E²"""

    def risk(self, errors: Float[Tensor, " paths"]) -> Float[Tensor, ""]:
        return errors.square().mean()
