"""The European call under a jump diffusion, on millions of dates, interpolated in a table.

The jumps keep their law under the pricing measure: their risk earns no premium. The table holds the
difference from Black-Scholes without jumps, by Lewis's Fourier integral, with one row for each date.
"""

import math
from functools import lru_cache
from typing import Protocol

import numpy as np
import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.pricing.black_scholes import call_price

NODES = 8192


class JumpDiffusion(Protocol):
    @property
    def r(self) -> float: ...
    @property
    def dt(self) -> float: ...
    @property
    def sigma(self) -> float: ...
    @property
    def intensity(self) -> float: ...
    @property
    def variance(self) -> float: ...
    def jump_moment(self, power: Tensor) -> Tensor: ...
    def __hash__(self) -> int: ...


def jump_call_prices(
    market: JumpDiffusion, spot: Float[Tensor, "paths dates"], strike: float, steps: int
) -> Float[Tensor, "paths dates"]:
    """On the first dates of a call that has `steps` to run."""
    time = (steps - torch.arange(spot.shape[1]).to(spot)) * market.dt
    moneyness = torch.log(spot / strike) + market.r * time
    grid, table = _table(market, steps, len(time))
    by_date = [np.interp(x, grid, row, 0, 0) for x, row in zip(moneyness.T.numpy(), table, strict=True)]
    scale = (spot * strike * torch.exp(-market.r * time)).sqrt()
    lognormal = call_price(spot, strike, time, time.new_tensor(market.sigma**2), market.r)
    return lognormal + scale * torch.from_numpy(np.stack(by_date, axis=1))


@lru_cache(maxsize=4)
def _table(market: JumpDiffusion, steps: int, dates: int) -> tuple[np.ndarray, list[np.ndarray]]:
    """log(F / K), and on each date the difference in units of the discounted √(F K)."""
    width = 6 + 24 * math.sqrt(market.variance * (1 + steps * market.dt))  # the result repeats beyond it
    u = torch.arange(NODES // 2 + 1, dtype=torch.float64) * (2 * math.pi / width)
    power, square = 0.5 + 1j * u, u**2 + 0.25
    compensator = market.jump_moment(u.new_ones(())) - 1
    jumps = market.intensity * (market.jump_moment(power) - 1 - power * compensator)
    diffusion, rows = -(market.sigma**2) / 2 * square, []
    for date in range(dates):
        time = (steps - date) * market.dt
        transform = ((time * diffusion).exp() - (time * (diffusion + jumps)).exp()) / square
        rows.append((torch.fft.irfft(transform).roll(NODES // 2) * (NODES / width)).float().numpy())
    return (np.arange(NODES) / NODES - 0.5) * width, rows
