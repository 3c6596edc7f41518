"""Cash-or-nothing options on the first asset. A call and a put together always pay 1."""

from dataclasses import dataclass
from typing import ClassVar

from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.contracts.base import Payoff
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.pricing.black_scholes import digital_price


@dataclass(frozen=True)
class _Digital(Payoff):
    side: ClassVar[int]

    def __call__(self, paths: Paths) -> Float[Tensor, " paths"]:
        above = (paths.spot[:, -1, 0] > self.strike).to(paths.spot.dtype)
        return above if self.side == 1 else 1 - above

    def price(self, spot: Float[Tensor, "paths steps assets"], paths: Paths) -> Float[Tensor, "paths steps"]:
        variance = paths.variance[:, :-1, 0]
        return digital_price(spot[..., 0], self.strike, paths.time_left, variance, paths.rate, self.side)


@dataclass(frozen=True)
class DigitalCall(_Digital):
    """1 if S_T > K."""

    side = 1


@dataclass(frozen=True)
class DigitalPut(_Digital):
    """1 if S_T ≤ K."""

    side = -1
