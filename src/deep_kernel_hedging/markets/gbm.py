"""Geometric Brownian motion, the market of Black and Scholes."""

import math
from dataclasses import dataclass

import torch

from deep_kernel_hedging.errors import check_number
from deep_kernel_hedging.markets.base import Market, Series, compound, lognormal_calls
from deep_kernel_hedging.paths import Paths


@dataclass(frozen=True, kw_only=True)
class GBM(Market):
    """dS = mu S dt + sigma S dW, drawn exactly."""

    sigma: float = 0.2

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("sigma", self.sigma, at_least=0, at_most=5)

    def simulate(self, n_paths: int, steps: int, generator: torch.Generator) -> Paths:
        noise = torch.randn(n_paths, steps, 1, generator=generator, dtype=torch.float64)
        spot = compound((self.mu - self.sigma**2 / 2) * self.dt + self.sigma * math.sqrt(self.dt) * noise)
        return Paths(spot, torch.full_like(spot, self.sigma**2), self.dt, self.r)

    def call_prices(self, spot: Series, variance: Series, strike: float, steps: int) -> Series:
        return lognormal_calls(self, spot, variance, strike, steps)
