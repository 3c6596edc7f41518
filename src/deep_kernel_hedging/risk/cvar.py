"""Conditional value at risk."""

import math
from dataclasses import dataclass
from typing import ClassVar

from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.errors import check_number
from deep_kernel_hedging.risk.loss import Loss


@dataclass(frozen=True)
class CVaR(Loss):
    """The mean of the worst `alpha` of the errors: the minimum over ζ of ζ + mean (E − ζ)₊ / alpha."""

    alpha: float = 0.05
    cash_invariant: ClassVar[bool] = True
    has_threshold: ClassVar[bool] = True

    def __post_init__(self) -> None:
        check_number("alpha", self.alpha, above=0, below=1)

    @property
    def metric(self) -> str:
        """The mean of the worst 5% at that `alpha`. At another, only the price measures this loss."""
        return "cvar95" if self.alpha == 0.05 else super().metric

    def risk(self, errors: Float[Tensor, " paths"]) -> Float[Tensor, ""]:
        return self.objective(errors, errors.topk(math.ceil(self.alpha * len(errors))).values[-1])

    def objective(self, errors: Float[Tensor, " paths"], threshold: Tensor | None) -> Float[Tensor, ""]:
        assert threshold is not None
        return threshold + (errors - threshold).relu().mean() / self.alpha
