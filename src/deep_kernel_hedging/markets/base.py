"""What every simulated market offers."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.errors import check_number
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.pricing.black_scholes import call_price

Series = Float[Tensor, "paths dates"]  # of the first asset


@dataclass(frozen=True, kw_only=True)
class Market(ABC):
    """A model of prices under the real-world measure, with drift `mu`, interest rate `r` and step `dt`."""

    mu: float = 0.1
    r: float = 0.02
    dt: float = 1 / 360

    def __post_init__(self) -> None:
        check_number("mu", self.mu, at_least=-10, at_most=10)
        check_number("r", self.r, at_least=-1, at_most=1)
        check_number("dt", self.dt, above=0, at_most=1)

    @property
    def n_assets(self) -> int:
        return 1

    @abstractmethod
    def simulate(self, n_paths: int, steps: int, generator: torch.Generator) -> Paths:
        """Paths that start at a spot of 1, drawn from `generator` alone."""

    def call_prices(self, spot: Series, variance: Series, strike: float, steps: int) -> Series:
        """The model's price of a call that has `steps` to run, on its first dates, none of them its expiry.

        A market that defines it can trade options. No risk but the spot's own earns a premium.
        """
        raise NotImplementedError


def lognormal_calls(market: Market, spot: Series, variance: Series, strike: float, steps: int) -> Series:
    time = (steps - torch.arange(spot.shape[1]).to(spot)) * market.dt
    return call_price(spot, strike, time, variance, market.r)


def compound(log_returns: Float[Tensor, "paths steps assets"]) -> Float[Tensor, "paths dates assets"]:
    """The spots that start at 1 and have these returns."""
    return torch.nn.functional.pad(log_returns, (0, 0, 1, 0)).cumsum_(1).exp_()


def frozen(value: Any) -> Any:
    """Lists, at any depth, as tuples."""
    return tuple(map(frozen, value)) if isinstance(value, Iterable) and not isinstance(value, str) else value
