"""The one hedging error."""

from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.scenarios import Scenarios


def step_profits(
    positions: Float[Tensor, "paths steps instruments"], scenarios: Scenarios
) -> Float[Tensor, "paths steps"]:
    """What the hedge earns over each step after costs, in money of the expiry date."""
    profits = (positions * scenarios.gains).sum(-1)
    if scenarios.frictions.charges:
        profits = profits - scenarios.frictions.paid(positions, scenarios.prices)
    return profits


def hedging_error(
    positions: Float[Tensor, "paths steps instruments"], scenarios: Scenarios, v0: Tensor | float
) -> Float[Tensor, " paths"]:
    """E = H − B_T v0 − Σ φ G + costs. Positive is a loss."""
    return scenarios.payoff - scenarios.paths.growth[0] * v0 - step_profits(positions, scenarios).sum(-1)
