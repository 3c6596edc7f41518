"""A European option that is traded beside the underlying, as a desk hedges gamma and vega."""

from dataclasses import dataclass

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.contracts.base import check_strike
from deep_kernel_hedging.errors import ArgumentError, InputError, check_number
from deep_kernel_hedging.instruments.base import Instrument
from deep_kernel_hedging.markets.base import Market
from deep_kernel_hedging.paths import Paths

MAX_EXTRA_STEPS = 2000


@dataclass(frozen=True)
class TradedOption(Instrument):
    """A call, or a `put`, on the first asset, at the price that the market's own model gives it on each date.

    It expires `extra_steps` after the option that was sold, and is then valued at its price, not its payoff.
    """

    strike: float = 1.02
    put: bool = False
    extra_steps: int = 0

    def __post_init__(self) -> None:
        check_strike(self.strike)
        if not isinstance(self.put, bool):
            raise ArgumentError("put", f"must be true or false; got {self.put!r}.")
        check_number("extra_steps", self.extra_steps, at_least=0, at_most=MAX_EXTRA_STEPS, whole=True)

    def prices(self, paths: Paths, market: Market | None) -> Float[Tensor, "paths dates"]:
        if market is None or type(market).call_prices is Market.call_prices:
            raise InputError(
                "A traded option is priced by the market's model, and "
                f"{'these paths have none' if market is None else f'{type(market).__name__} has no formula'}."
                " Choose data=heston, gbm, merton, kou, local_vol or basket, or instruments=underlying."
            )
        spot, variance, steps = paths.spot[..., 0], paths.variance[..., 0], paths.steps + self.extra_steps
        call = (spot - self.strike).clamp(min=0)  # stays on the day of its expiry
        call[:, :steps] = market.call_prices(spot[:, :steps], variance[:, :steps], self.strike, steps)
        time = paths.times.flip(0) + self.extra_steps * paths.dt
        forward = spot - self.strike * torch.exp(-paths.rate * time)
        call = call.maximum(forward.clamp(min=0))  # a table's rounding must not make an option free money
        return call - forward if self.put else call
