"""The European put on the first asset."""

from dataclasses import dataclass

from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.contracts.base import Payoff
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.pricing.black_scholes import european_price


@dataclass(frozen=True)
class EuropeanPut(Payoff):
    """(K − S_T)₊"""

    def __call__(self, paths: Paths) -> Float[Tensor, " paths"]:
        return (self.strike - paths.spot[:, -1, 0]).clamp(min=0)

    def price(self, spot: Float[Tensor, "paths steps assets"], paths: Paths) -> Float[Tensor, "paths steps"]:
        variance = paths.variance[:, :-1, 0]
        return european_price(spot[..., 0], self.strike, paths.time_left, variance, paths.rate, side=-1)
