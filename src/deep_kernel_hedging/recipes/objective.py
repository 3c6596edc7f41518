"""What a learned hedger minimises."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.risk.error import hedging_error
from deep_kernel_hedging.scenarios import Scenarios


@dataclass(frozen=True)
class Objective:
    """The paper's: the loss of the final error."""

    # Outputs of the network that are no positions, after those of the policy.
    n_extra: ClassVar[int] = 0
    # False where the objective ignores v0, which is then set from the training errors after the fit.
    learns_v0: ClassVar[bool] = True

    def value(
        self, extra: Float[Tensor, "paths steps extra"], scenarios: Scenarios
    ) -> Float[Tensor, "paths steps"]:
        """What the option is worth on each date, as far as this objective learns it."""
        return scenarios.value

    def __call__(
        self,
        positions: Float[Tensor, "paths steps instruments"],
        extra: Float[Tensor, "paths steps extra"],
        scenarios: Scenarios,
        v0: Float[Tensor, " paths"],
        loss: Callable[[Tensor], Tensor],
    ) -> Float[Tensor, ""]:
        return loss(hedging_error(positions, scenarios, v0))
