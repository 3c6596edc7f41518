"""Black-Scholes prices and deltas. Arguments broadcast; `variance` is a year's, and `time` is in years."""

import torch
from torch import Tensor
from torch.special import ndtr

# With no variance left the formulas divide by zero. This floor gives their limit instead.
MIN_TOTAL_VARIANCE = 1e-14


def d1_d2(
    spot: Tensor, strike: Tensor | float, time: Tensor, variance: Tensor, rate: float
) -> tuple[Tensor, Tensor]:
    deviation = (variance * time).clamp(min=MIN_TOTAL_VARIANCE).sqrt()
    d1 = (torch.log(spot / strike) + rate * time) / deviation + deviation / 2
    return d1, d1 - deviation


def call_price(spot: Tensor, strike: Tensor | float, time: Tensor, variance: Tensor, rate: float) -> Tensor:
    d1, d2 = d1_d2(spot, strike, time, variance, rate)
    return spot * ndtr(d1) - strike * torch.exp(-rate * time) * ndtr(d2)


def call_delta(spot: Tensor, strike: Tensor | float, time: Tensor, variance: Tensor, rate: float) -> Tensor:
    return ndtr(d1_d2(spot, strike, time, variance, rate)[0])
