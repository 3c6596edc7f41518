"""A history cut into overlapping paths."""

import numpy as np
import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.history.periods import WARM_UP
from deep_kernel_hedging.paths import Paths

TRADING_DAYS = 252


def realised_variance(returns: Float[Tensor, "*batch days assets"], dt: float) -> Tensor:
    """The sample variance of each run of 20 log returns, a year."""
    return returns.unfold(-2, WARM_UP, 1).var(dim=-1) / dt


def realised_correlation(returns: Float[Tensor, "days assets"]) -> Float[Tensor, "runs assets assets"]:
    """The correlation of each run of 20 log returns; zero for an asset that did not move."""
    runs = returns.unfold(0, WARM_UP, 1)
    unit = torch.nn.functional.normalize(runs - runs.mean(-1, keepdim=True), dim=-1)
    correlation = unit @ unit.mT
    correlation.diagonal(dim1=1, dim2=2).fill_(1)
    return correlation


def windows(
    closes: Float[np.ndarray, "days assets"],
    steps: int,
    *,
    dt: float = 1 / TRADING_DAYS,
    rate: float = 0.0,
    implied_variance: Float[np.ndarray, " days"] | None = None,
) -> Paths:
    """Every run of `steps` days after the first 20 returns, divided by its first close."""

    def cut(daily: Tensor) -> Tensor:
        return daily.unfold(0, steps + 1, 1).movedim(-1, 1).contiguous()

    prices = torch.tensor(np.ascontiguousarray(closes), dtype=torch.float64)
    returns = (prices[1:] / prices[:-1]).log()
    spot = cut(prices[WARM_UP:])
    implied = None if implied_variance is None else cut(torch.tensor(implied_variance[WARM_UP:].copy()))
    correlation = realised_correlation(returns)[: len(spot)] if prices.shape[1] > 1 else None
    return Paths(spot / spot[:, :1], cut(realised_variance(returns, dt)), dt, rate, correlation, implied)
