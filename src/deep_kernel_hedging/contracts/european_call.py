"""The European call on the first asset."""

from dataclasses import dataclass

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.contracts.base import Payoff
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.pricing.black_scholes import call_delta, call_price


@dataclass(frozen=True)
class EuropeanCall(Payoff):
    """(S_T − K)₊"""

    def __call__(self, paths: Paths) -> Float[Tensor, " paths"]:
        return (paths.spot[:, -1, 0] - self.strike).clamp(min=0)

    def price(self, spot: Float[Tensor, "paths steps assets"], paths: Paths) -> Float[Tensor, "paths steps"]:
        return call_price(spot[..., 0], self.strike, paths.time_left, paths.variance[:, :-1, 0], paths.rate)

    def delta(self, paths: Paths) -> Float[Tensor, "paths steps assets"]:
        spot, variance = paths.spot[:, :-1], paths.variance[:, :-1]
        delta = torch.zeros_like(spot)
        delta[..., 0] = call_delta(spot[..., 0], self.strike, paths.time_left, variance[..., 0], paths.rate)
        return delta
