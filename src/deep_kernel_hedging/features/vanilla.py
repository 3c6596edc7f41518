"""The state of the market today."""

from dataclasses import dataclass

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.contracts.base import Payoff
from deep_kernel_hedging.features.base import Features, market_state
from deep_kernel_hedging.paths import Paths


@dataclass(frozen=True)
class Vanilla(Features):
    """Time, spot and variance, and whatever the payoff needs of the past."""

    def __call__(self, paths: Paths, payoff: Payoff) -> Float[Tensor, "paths steps features"]:
        return torch.cat([market_state(paths), payoff.state(paths)], dim=-1)
