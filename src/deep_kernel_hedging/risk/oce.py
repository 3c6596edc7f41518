"""Optimised certainty equivalents: the family of risk measures that holds CVaR and the entropic risk."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import torch
from jaxtyping import Float
from scipy.optimize import minimize_scalar
from torch import Tensor

from deep_kernel_hedging.errors import ArgumentError, check_number
from deep_kernel_hedging.risk.cvar import CVaR
from deep_kernel_hedging.risk.entropic import Entropic
from deep_kernel_hedging.risk.loss import Loss

# ℓ(x) = −u(−x) at a risk aversion of 1. Each is convex and never falls, with ℓ(0) = 0 and ℓ'(0) = ℓ''(0) = 1.
DISUTILITIES: dict[str, Callable[[Tensor], Tensor]] = {
    "quadratic": lambda x: x.clamp(min=-1) * (1 + x.clamp(min=-1) / 2),
    "exponential_quadratic": lambda x: (x - x.relu()).expm1() + x.relu() * (1 + x.relu() / 2),
    "hyperbolic": lambda x: x + x.square() / (1 + (1 + x.square()).sqrt()),
}
# For these two the best ζ is known, and their own classes are exact where a search would overflow or stall.
SOLVED: dict[str, Callable[[float], Loss]] = {
    "exponential": Entropic,  # ℓ(x) = eˣ − 1
    "cvar": lambda aversion: CVaR(1 / (1 + aversion)),  # ℓ(x) = (1 + a) x₊
}


@dataclass(frozen=True)
class OCE(Loss):
    """The minimum over ζ of ζ + mean ℓ(a (E − ζ)) / a, with a = `risk_aversion` and ℓ that of the `utility`.

    ζ is cash that is set aside, and ℓ weighs what the error turns out to be beyond it.
    """

    utility: str = "quadratic"
    risk_aversion: float = 100.0
    cash_invariant: ClassVar[bool] = True

    def __post_init__(self) -> None:
        if self.utility not in (names := [*DISUTILITIES, *SOLVED]):
            raise ArgumentError("utility", f"must be one of {', '.join(names)}; got {self.utility!r}.")
        check_number("risk_aversion", self.risk_aversion, at_least=1e-6, at_most=1e9)

    @property
    def special_case(self) -> Loss | None:
        """The loss of another name that this one is, if any."""
        return SOLVED[self.utility](self.risk_aversion) if self.utility in SOLVED else None

    @property
    def has_threshold(self) -> bool:  # type: ignore[override]
        return self.special_case is None or self.special_case.has_threshold

    def risk(self, errors: Float[Tensor, " paths"]) -> Float[Tensor, ""]:
        if self.special_case:
            return self.special_case.risk(errors)
        least = errors.detach().min()
        above = (errors.detach() - least).cpu().double()
        if not 0 < (span := above.max().item()) < torch.inf:
            return errors.mean()
        best = minimize_scalar(
            lambda threshold: self.objective(above, above.new_tensor(threshold)).item(),
            bounds=(0, span),
            options={"xatol": 1e-12 * span},
        )
        return self.objective(errors, least + float(best.x))  # at its best, ζ adds nothing to the gradient

    def objective(self, errors: Float[Tensor, " paths"], threshold: Tensor | None) -> Float[Tensor, ""]:
        if self.special_case:
            return self.special_case.objective(errors, threshold)
        assert threshold is not None
        beyond = self.risk_aversion * (errors - threshold)
        return threshold + DISUTILITIES[self.utility](beyond).mean() / self.risk_aversion
