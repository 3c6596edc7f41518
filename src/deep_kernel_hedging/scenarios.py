"""Everything that a hedger and the hedging error need to know about a set of paths."""

from dataclasses import dataclass

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.frictions import Frictions
from deep_kernel_hedging.paths import Paths, PerPath


@dataclass(frozen=True, eq=False)
class Anchor(PerPath):
    """A position and a value that a network corrects, and what an output of one adds to each."""

    position: Float[Tensor, "paths steps instruments"]
    position_unit: Float[Tensor, "paths steps instruments"]
    value: Float[Tensor, "paths steps"]
    value_unit: Float[Tensor, "paths steps"]


@dataclass(frozen=True, eq=False)
class Scenarios(PerPath):
    """Features are float32; the rest is float64, and all money is money of the expiry date.

    On step k a hedger may use `features`, `prices`, `value` and `delta` up to k, and `gains` before k.
    `value` and `delta` are the payoff's Black-Scholes reference, or zeros where it has none.
    """

    paths: Paths
    features: Float[Tensor, "paths steps features"]
    prices: Float[Tensor, "paths steps instruments"]
    gains: Float[Tensor, "paths steps instruments"]
    payoff: Float[Tensor, " paths"]
    value: Float[Tensor, "paths steps"]
    delta: Float[Tensor, "paths steps instruments"]
    frictions: Frictions
    anchor: Anchor | None = None  # without one, a network's outputs are the positions themselves

    def __len__(self) -> int:
        return len(self.payoff)

    def to(self, device: torch.device) -> "Scenarios":
        if device == self.payoff.device:
            return self
        dtype = torch.float32 if device.type == "mps" else None  # Apple's GPUs have no float64
        return self.map(lambda tensor: tensor.to(device=device, dtype=dtype))
