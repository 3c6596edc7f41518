"""Merton's jump diffusion."""

import math
from dataclasses import dataclass

import torch
from torch import Tensor

from deep_kernel_hedging.errors import check_number
from deep_kernel_hedging.markets.base import Market, Series, compound
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.pricing.jumps import jump_call_prices


@dataclass(frozen=True, kw_only=True)
class Merton(Market):
    """Geometric Brownian motion whose logarithm jumps `intensity` times a year by N(jump_mean, jump_std²).

    It is drawn exactly, and `mu` is the expected return with the jumps. The variance of the paths counts
    the jumps too, so that the Black-Scholes baseline does not hedge at too low a volatility.
    """

    sigma: float = 0.15
    intensity: float = 1.0
    jump_mean: float = -0.1
    jump_std: float = 0.1

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("sigma", self.sigma, at_least=0, at_most=5)
        check_number("intensity", self.intensity, at_least=0, at_most=1000)
        check_number("jump_mean", self.jump_mean, at_least=-2, at_most=2)
        check_number("jump_std", self.jump_std, at_least=0, at_most=2)

    @property
    def variance(self) -> float:
        return self.sigma**2 + self.intensity * (self.jump_mean**2 + self.jump_std**2)

    def jump_moment(self, power: Tensor) -> Tensor:
        """E exp(power × jump)"""
        return torch.exp(power * self.jump_mean + (power * self.jump_std) ** 2 / 2)

    def simulate(self, n_paths: int, steps: int, generator: torch.Generator) -> Paths:
        noise = torch.randn(n_paths, steps, 1, generator=generator, dtype=torch.float64)
        jumps = torch.poisson(torch.full_like(noise, self.intensity * self.dt), generator)
        compensator = self.intensity * math.expm1(self.jump_mean + self.jump_std**2 / 2)
        # Given the number of its jumps, a step is normal.
        mean = (self.mu - self.sigma**2 / 2 - compensator) * self.dt + self.jump_mean * jumps
        spot = compound(mean + (self.sigma**2 * self.dt + self.jump_std**2 * jumps).sqrt() * noise)
        return Paths(spot, torch.full_like(spot, self.variance), self.dt, self.r)

    def call_prices(self, spot: Series, variance: Series, strike: float, steps: int) -> Series:
        return jump_call_prices(self, spot, strike, steps)
