"""Kou's jump diffusion, whose jumps up and down have sizes of their own."""

import math
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor

from deep_kernel_hedging.errors import check_number
from deep_kernel_hedging.markets.base import Market, Series, compound
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.pricing.jumps import jump_call_prices


@dataclass(frozen=True, kw_only=True)
class Kou(Market):
    """Geometric Brownian motion whose logarithm jumps `intensity` times a year, by an exponential amount.

    `up_share` of the jumps are up, by `up_mean` on average, and the rest are down by `down_mean`. As in
    `Merton`, the paths are exact, and `mu` and their variance count the jumps.
    """

    sigma: float = 0.15
    intensity: float = 3.0
    up_share: float = 0.3
    up_mean: float = 0.03
    down_mean: float = 0.06

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("sigma", self.sigma, at_least=0, at_most=5)
        check_number("intensity", self.intensity, at_least=0, at_most=1000)
        check_number("up_share", self.up_share, at_least=0, at_most=1)
        check_number("up_mean", self.up_mean, at_least=0, below=0.5)  # from there the spot has no variance
        check_number("down_mean", self.down_mean, at_least=0, at_most=2)

    @property
    def variance(self) -> float:
        mean_square = 2 * (self.up_share * self.up_mean**2 + (1 - self.up_share) * self.down_mean**2)
        return self.sigma**2 + self.intensity * mean_square

    def jump_moment(self, power: Tensor) -> Tensor:
        """E exp(power × jump)"""
        up, down = 1 / (1 - power * self.up_mean), 1 / (1 + power * self.down_mean)
        return self.up_share * up + (1 - self.up_share) * down

    def simulate(self, n_paths: int, steps: int, generator: torch.Generator) -> Paths:
        noise = torch.randn(n_paths, steps, 1, generator=generator, dtype=torch.float64)
        # A sum of exponentials is a gamma variable, which torch draws from its global generator alone.
        draws = np.random.default_rng(int(torch.randint(2**62, (), generator=generator)))
        up, down = (
            torch.from_numpy(draws.gamma(draws.poisson(share * self.intensity * self.dt, noise.shape), mean))
            for share, mean in ((self.up_share, self.up_mean), (1 - self.up_share, self.down_mean))
        )
        compensator = self.intensity * (self.jump_moment(noise.new_ones(())) - 1)
        drift = (self.mu - self.sigma**2 / 2 - compensator) * self.dt
        spot = compound(drift + self.sigma * math.sqrt(self.dt) * noise + up - down)
        return Paths(spot, torch.full_like(spot, self.variance), self.dt, self.r)

    def call_prices(self, spot: Series, variance: Series, strike: float, steps: int) -> Series:
        return jump_call_prices(self, spot, strike, steps)
