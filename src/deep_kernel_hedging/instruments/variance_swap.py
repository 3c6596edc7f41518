"""A claim on the variance, with which Heston's market is complete."""

from dataclasses import dataclass

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.errors import InputError, check_number
from deep_kernel_hedging.instruments.base import Instrument
from deep_kernel_hedging.markets.base import Market
from deep_kernel_hedging.markets.heston import Heston
from deep_kernel_hedging.paths import Paths


@dataclass(frozen=True)
class VarianceSwap(Instrument):
    """Pays `notional` × ∫₀ᵀ ν dt, by the trapezoid rule, when the option expires.

    This is the floating leg. The fixed leg is cash, which changes no gain.
    """

    notional: float = 1.0

    def __post_init__(self) -> None:
        check_number("notional", self.notional, above=0)

    def prices(self, paths: Paths, market: Market | None) -> Float[Tensor, "paths dates"]:
        if not isinstance(market, Heston):
            raise InputError(
                "The variance swap is priced by Heston's model, which these paths do not follow. "
                "Choose data=heston or instruments=underlying."
            )
        variance = paths.variance[..., 0]
        accrued = torch.nn.functional.pad(torch.cumulative_trapezoid(variance, dx=paths.dt), (1, 0))
        to_come = market.variance_process.integrated(paths.times.flip(0), variance)
        return self.notional * (accrued + to_come) / paths.growth
