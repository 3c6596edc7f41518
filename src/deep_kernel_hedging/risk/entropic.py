"""The entropic risk measure."""

from dataclasses import dataclass
from typing import ClassVar

from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.errors import check_number
from deep_kernel_hedging.risk.loss import Loss


@dataclass(frozen=True)
class Entropic(Loss):
    """log(mean exp(a E)) / a, with a = `risk_aversion`: the sure loss as bad as E under exponential utility.

    It rises with a from the mean error to the largest. Errors are fractions of the first spot, about 0.01, so
    the variance starts to count near a = 100.
    """

    risk_aversion: float = 100.0
    cash_invariant: ClassVar[bool] = True

    def __post_init__(self) -> None:
        check_number("risk_aversion", self.risk_aversion, above=0)

    def risk(self, errors: Float[Tensor, " paths"]) -> Float[Tensor, ""]:
        # Beyond these bounds the risk has reached its limit, and a or 1/a would leave float32's range.
        aversion = min(max(self.risk_aversion, 1e-20), 1e20)
        worst = errors.detach().max()
        # No exponent is positive. Unlike logsumexp, expm1 and log1p keep their digits when a is small.
        return worst + (aversion * (errors - worst)).expm1().mean().log1p() / aversion
