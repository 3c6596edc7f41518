"""What trading costs, and how much may be held."""

from dataclasses import dataclass

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.errors import check_number


@dataclass(frozen=True)
class Frictions:
    """A trade of q units at price S costs S (cost |q| + impact q²). The limits hold for every instrument."""

    cost: float = 0.0
    impact: float = 0.0
    min_position: float | None = None
    max_position: float | None = None

    def __post_init__(self) -> None:
        check_number("cost", self.cost, at_least=0, below=1)
        check_number("impact", self.impact, at_least=0)
        if self.min_position is not None:
            check_number("min_position", self.min_position)
        if self.max_position is not None:
            check_number("max_position", self.max_position, at_least=self.min_position)

    @property
    def charges(self) -> bool:
        return self.cost > 0 or self.impact > 0

    @property
    def limits(self) -> bool:
        return self.min_position is not None or self.max_position is not None

    def limit(self, positions: Tensor) -> Tensor:
        return positions.clamp(self.min_position, self.max_position) if self.limits else positions

    def paid(
        self,
        positions: Float[Tensor, "paths steps instruments"],
        prices: Float[Tensor, "paths steps instruments"],
    ) -> Float[Tensor, "paths steps"]:
        """The cost of each date's trades."""
        traded = trades(positions)
        return (prices.abs() * (self.cost * traded.abs() + self.impact * traded.square())).sum(-1)


def trades(positions: Float[Tensor, "paths steps instruments"]) -> Float[Tensor, "paths steps instruments"]:
    """Units bought on each date. The first position is a trade; nothing is traded at expiry."""
    return torch.diff(positions, dim=1, prepend=torch.zeros_like(positions[:, :1]))
