"""Heston's stochastic volatility model."""

import math
from dataclasses import dataclass

import torch

from deep_kernel_hedging.errors import check_number
from deep_kernel_hedging.markets.base import Market, Series
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.pricing.heston import VarianceProcess
from deep_kernel_hedging.pricing.heston_table import tabled_call_prices


@dataclass(frozen=True, kw_only=True)
class Heston(Market):
    """dS = mu S dt + √ν S dW, dν = kappa (nu_bar − ν) dt + sigma_nu √ν dZ, dW dZ = rho dt.

    The defaults are the paper's. They break the Feller condition, so the variance does reach zero:
    it is fully truncated, and the logarithm of the spot is stepped.
    """

    nu0: float = 0.03
    nu_bar: float = 0.04
    kappa: float = 3.41
    sigma_nu: float = 0.62
    rho: float = -0.79

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("nu0", self.nu0, at_least=0, at_most=25)
        check_number("nu_bar", self.nu_bar, at_least=0, at_most=25)
        check_number("kappa", self.kappa, at_least=0, at_most=1 / self.dt)  # past it, a step overshoots
        check_number("sigma_nu", self.sigma_nu, at_least=0, at_most=25)
        check_number("rho", self.rho, at_least=-1, at_most=1)

    @property
    def variance_process(self) -> VarianceProcess:
        return VarianceProcess(self.kappa, self.nu_bar, self.sigma_nu, self.rho)

    def simulate(self, n_paths: int, steps: int, generator: torch.Generator) -> Paths:
        log_spot = torch.zeros(steps + 1, n_paths, dtype=torch.float64)
        nu = torch.full_like(log_spot, self.nu0)
        for k in range(steps):
            w, other = torch.randn(2, n_paths, generator=generator, dtype=torch.float64)
            z = self.rho * w + math.sqrt(1 - self.rho**2) * other
            positive = nu[k].clamp(min=0)
            deviation = (positive * self.dt).sqrt()
            log_spot[k + 1] = log_spot[k] + (self.mu - positive / 2) * self.dt + deviation * w
            nu[k + 1] = (
                nu[k] + self.kappa * (self.nu_bar - positive) * self.dt + self.sigma_nu * deviation * z
            )
        spot, variance = (x.T.contiguous()[..., None] for x in (log_spot.exp_(), nu.clamp_(min=0)))
        return Paths(spot, variance, self.dt, self.r)

    def call_prices(self, spot: Series, variance: Series, strike: float, steps: int) -> Series:
        return tabled_call_prices(spot, strike, variance, self.r, self.dt, self.variance_process, steps)
