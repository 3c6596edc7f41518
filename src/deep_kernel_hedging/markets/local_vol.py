"""Local volatility: a surface over time and the spot."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
import torch
from torch import Tensor

from deep_kernel_hedging.errors import ArgumentError, check_number
from deep_kernel_hedging.markets.base import Market, Series, frozen
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.pricing.black_scholes import european_price

# Calls are priced at these multiples of the strike, from 1/400 to 400 and densest near 1.
GRID = np.exp(0.05 * np.sinh(np.linspace(-5.5, 5.5, 2001)))
NODES = 16  # of the Gauss-Hermite rule for one step


@dataclass(frozen=True, kw_only=True)
class LocalVol(Market):
    """dS = mu S dt + σ(t, S) S dW, stepped in the logarithm of the spot.

    `sigma` has a row for each of `times`, in years, with a volatility for each of `spots`. The surface is
    linear between them and flat beyond them.
    """

    times: tuple[float, ...] = (0.0, 0.5)
    spots: tuple[float, ...] = (0.7, 0.9, 1.0, 1.1, 1.3)
    sigma: tuple[tuple[float, ...], ...] = ((0.45, 0.27, 0.18, 0.13, 0.15), (0.36, 0.25, 0.2, 0.17, 0.16))

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("times", "spots", "sigma"):
            object.__setattr__(self, name, frozen(getattr(self, name)))
        for name, axis in (("times", self.times), ("spots", self.spots)):
            if not (isinstance(axis, tuple) and axis):
                raise ArgumentError(name, f"must be a list of numbers; got {axis!r}.")
            for value in axis:
                check_number(name, value, at_least=0)
            if any(first >= second for first, second in pairwise(axis)):
                raise ArgumentError(name, f"must rise from each entry to the next; got {list(axis)}.")
        if len(self.spots) > 1 and not self.spots[0] <= 1 <= self.spots[-1]:
            raise ArgumentError("spots", "are fractions of the first spot, so they must reach across 1.")
        rows, n, m = self.sigma if isinstance(self.sigma, tuple) else (), len(self.times), len(self.spots)
        if [len(row) if isinstance(row, tuple) else 0 for row in rows] != [m] * n:
            raise ArgumentError("sigma", f"must have {n} rows of {m}: one a time, with a volatility a spot.")
        for value in (value for row in rows for value in row):
            check_number("sigma", value, at_least=0, at_most=5)

    def volatility(self, time: float, spot: Tensor) -> Tensor:
        today = [np.interp(time, self.times, column) for column in zip(*self.sigma, strict=True)]
        return torch.as_tensor(np.interp(spot.numpy(), self.spots, today))

    def simulate(self, n_paths: int, steps: int, generator: torch.Generator) -> Paths:
        spot = torch.ones(steps + 1, n_paths, dtype=torch.float64)
        variance = self.volatility(0, spot[0]).square().repeat(steps + 1, 1)
        for k in range(steps):
            noise = torch.randn(n_paths, generator=generator, dtype=torch.float64)
            spot[k + 1] = self._step(spot[k], variance[k], self.mu, noise)
            variance[k + 1] = self.volatility((k + 1) * self.dt, spot[k + 1]).square()
        return Paths(spot.T.contiguous()[..., None], variance.T.contiguous()[..., None], self.dt, self.r)

    def call_prices(self, spot: Series, variance: Series, strike: float, steps: int) -> Series:
        puts = zip(spot.T.numpy(), _puts(self, strike, steps), strict=False)
        by_date = [np.interp(today, strike * GRID, put) for today, put in puts]
        time = (steps - torch.arange(spot.shape[1]).to(spot)) * self.dt
        return torch.from_numpy(np.stack(by_date, axis=1)) + spot - strike * torch.exp(-self.r * time)

    def _step(self, spot: Tensor, variance: Tensor, drift: float, noise: Tensor) -> Tensor:
        return spot * ((drift - variance / 2) * self.dt + (variance * self.dt).sqrt() * noise).exp()


@lru_cache(maxsize=4)
def _puts(market: LocalVol, strike: float, steps: int) -> list[np.ndarray]:
    """The put, which is bounded, on the grid on each date: backward induction through the simulated step."""
    noise, weights = np.polynomial.hermite_e.hermegauss(NODES)
    weights *= math.exp(-market.r * market.dt) / weights.sum()
    spot, puts = torch.from_numpy(strike * GRID), list[np.ndarray]()
    for k in reversed(range(steps)):
        variance = market.volatility(k * market.dt, spot).square()
        if puts:
            following = market._step(spot, variance, market.r, torch.from_numpy(noise)[:, None])
            puts.append(weights @ np.interp(following.numpy(), spot.numpy(), puts[-1]))
        else:  # the rule would miss the payoff's kink, and one step is lognormal
            time = spot.new_tensor(market.dt)
            puts.append(european_price(spot, strike, time, variance, market.r, side=-1).numpy())
    return puts[::-1]
