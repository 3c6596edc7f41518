"""The sensitivities of a Heston call on millions of dates, interpolated in a table."""

import math
from functools import lru_cache

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.pricing.heston import REACH, VarianceProcess, call_sensitivities

TIMES, VOLATILITIES, STRIKES = 32, 48, 321
# The three axes are log τ, σ / (σ + MIDDLE_VOLATILITY) and asinh(moneyness / CORE), each evenly spaced.
# None depends on the paths, so no position depends on another path or on a later date.
MIDDLE_VOLATILITY = 0.1
TOP = 0.99  # a volatility of 990%
CORE = 0.5
WIDTH = math.asinh(REACH / CORE)


def call_delta_and_vega(
    spot: Float[Tensor, "paths steps"],
    strike: float,
    variance: Float[Tensor, "paths steps"],
    rate: float,
    dt: float,
    process: VarianceProcess,
) -> tuple[Float[Tensor, "paths steps"], Float[Tensor, "paths steps"]]:
    """∂C/∂S and ∂C/∂w on each trading date, where w is the expected integrated variance still to come."""
    time = torch.arange(spot.shape[1], 0, -1).to(spot) * dt
    deviation, volatility = process.deviation(time, variance), variance.sqrt()
    moneyness = (torch.log(spot / strike) + rate * time) / deviation
    steps = max(len(time), 2)
    axes = torch.broadcast_tensors(
        torch.asinh(moneyness / CORE) / WIDTH,
        2 / TOP * volatility / (volatility + MIDDLE_VOLATILITY) - 1,
        2 * torch.log(time / dt) / math.log(steps) - 1,
    )
    table, points = _table(process, dt, steps).to(spot)[None], torch.stack(axes, dim=-1)[None, None]
    found = torch.nn.functional.grid_sample(table, points, padding_mode="border", align_corners=True)
    delta, vega = found[0, :, 0]
    return delta, vega * spot / deviation


@lru_cache(maxsize=2)
def _table(process: VarianceProcess, dt: float, steps: int) -> Float[Tensor, "2 times volatilities strikes"]:
    times = dt * steps ** torch.linspace(0, 1, TIMES, dtype=torch.float64)
    share = torch.linspace(0, TOP, VOLATILITIES, dtype=torch.float64)
    variance = (MIDDLE_VOLATILITY * share / (1 - share)) ** 2
    moneyness = CORE * torch.linspace(-WIDTH, WIDTH, STRIKES, dtype=torch.float64).sinh()
    blocks = [call_sensitivities(moneyness, some[:, None], variance, process) for some in times.split(4)]
    table = torch.cat(blocks, dim=1)
    table[..., [0, -1]] = 0  # the edges stand for all that lies beyond them, where exercise is settled
    table[0, ..., -1] = 1
    return table
