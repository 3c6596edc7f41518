"""The quadratic loss."""

from dataclasses import dataclass

from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.risk.loss import Loss


@dataclass(frozen=True)
class Quadratic(Loss):
    """mean E²"""

    @property
    def is_mean_square(self) -> bool:
        """False in a subclass that computes something else."""
        return type(self).risk is Quadratic.risk and type(self).objective is Loss.objective

    def risk(self, errors: Float[Tensor, " paths"]) -> Float[Tensor, ""]:
        return errors.square().mean()
