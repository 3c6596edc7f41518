"""The arithmetic Asian call on the first asset."""

from dataclasses import dataclass

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.contracts.base import Payoff
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.pricing.asian import remaining_sum
from deep_kernel_hedging.pricing.black_scholes import call_price

MIN_STRIKE = 1e-30  # keeps the logarithm finite once exercise is certain


@dataclass(frozen=True)
class AsianCall(Payoff):
    """(A_T − K)₊, where A_t is the average of the spot over [0, t] by the trapezoid rule, and A_0 = S_0."""

    def __call__(self, paths: Paths) -> Float[Tensor, " paths"]:
        return (torch.trapezoid(paths.spot[..., 0]) / paths.steps - self.strike).clamp(min=0)

    def state(self, paths: Paths) -> Float[Tensor, "paths steps state"]:
        spot = paths.spot[:, :-1, :1]
        elapsed = torch.arange(1, paths.steps, device=spot.device)[:, None]
        return torch.cat([spot[:, :1], torch.cumulative_trapezoid(spot, dim=1) / elapsed], dim=1)

    @property
    def state_in_signature(self) -> bool:
        return True

    def price(self, spot: Float[Tensor, "paths steps assets"], paths: Paths) -> Float[Tensor, "paths steps"]:
        """A call on the fixings still to come, taken as lognormal with their true mean and variance.

        Today's fixing belongs to the past, since no position taken today can hedge it.
        """
        seen, time = paths.spot[:, :-1, 0], paths.time_left
        strike = self.strike - (seen.cumsum(1) - seen[:, :1] / 2) / paths.steps
        mean, log_variance = remaining_sum(paths.variance[:, :-1, 0], paths.dt, paths.rate)
        discount = torch.exp(-paths.rate * time)
        to_come = spot[..., 0] * (discount * mean / paths.steps)
        option = call_price(to_come, strike.clamp(min=MIN_STRIKE), time, log_variance / time, paths.rate)
        return option - discount * strike.clamp(max=0)
