"""Fixed-strike lookbacks on the first asset, observed on every date, the first and the last included."""

from dataclasses import dataclass
from typing import ClassVar

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.contracts.base import Payoff
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.pricing.extremes import lookback_price


@dataclass(frozen=True)
class _Lookback(Payoff):
    side: ClassVar[int]

    def __call__(self, paths: Paths) -> Float[Tensor, " paths"]:
        return self._locked_in(paths)[:, -1]

    def state(self, paths: Paths) -> Float[Tensor, "paths steps state"]:
        return self._extreme(paths)[:, :-1, None]

    def price(self, spot: Float[Tensor, "paths steps assets"], paths: Paths) -> Float[Tensor, "paths steps"]:
        """What is locked in, and a lookback on going further."""
        locked, time, variance = self._locked_in(paths)[:, :-1], paths.time_left, paths.variance[:, :-1, 0]
        to_beat = torch.where(locked > 0, self._extreme(paths)[:, :-1], self.strike)
        further = lookback_price(spot[..., 0], to_beat, time, variance, paths.rate, paths.dt, self.side)
        return torch.exp(-paths.rate * time) * locked + further

    def _extreme(self, paths: Paths) -> Float[Tensor, "paths dates"]:
        return self.side * (self.side * paths.spot[..., 0]).cummax(dim=1).values

    def _locked_in(self, paths: Paths) -> Float[Tensor, "paths dates"]:
        return (self.side * (self._extreme(paths) - self.strike)).clamp(min=0)


@dataclass(frozen=True)
class LookbackCall(_Lookback):
    """(max S − K)₊. Its state is the highest spot so far."""

    side = 1


@dataclass(frozen=True)
class LookbackPut(_Lookback):
    """(K − min S)₊. Its state is the lowest spot so far."""

    side = -1
