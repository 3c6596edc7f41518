"""The state of the market, in coordinates in which a hedge changes little as expiry nears."""

from dataclasses import dataclass

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.contracts.base import Payoff
from deep_kernel_hedging.features.base import Features, volatility_of
from deep_kernel_hedging.paths import Paths


@dataclass(frozen=True)
class Moneyness(Features):
    """Time, asinh(log(S/K) / σ₀√τ) and log σ, with σ₀ the path's first volatility and τ the time left.

    The payoff's state and the log implied volatility follow where there are any.
    """

    def __call__(self, paths: Paths, payoff: Payoff) -> Float[Tensor, "paths steps features"]:
        time, volatility = paths.times[:-1].expand(len(paths), -1)[..., None], volatility_of(paths.variance)
        distance = (paths.spot[:, :-1] / payoff.strikes(paths)).log() / volatility[:, :1]
        moneyness = (distance / paths.time_left[:, None].sqrt()).asinh()
        columns = [time, moneyness, volatility.log(), payoff.state(paths)]
        if paths.implied_variance is not None:
            columns.append(volatility_of(paths.implied_variance[..., None]).log())
        return torch.cat(columns, dim=-1)
