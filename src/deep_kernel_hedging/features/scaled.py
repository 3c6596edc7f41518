"""A few features that mean the same in a calm market and in a wild one."""

from dataclasses import dataclass

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.contracts.base import Payoff
from deep_kernel_hedging.errors import ArgumentError
from deep_kernel_hedging.features.base import Features, volatility_of
from deep_kernel_hedging.paths import Paths


@dataclass(frozen=True)
class Scaled(Features):
    """Time, the reference delta and log volatility, then two moves, each divided by a volatility.

    The moves are the `last_return`, over today's volatility, and the `total_return` since the first date,
    over that date's. The payoff's state and the log implied volatility follow where there are any. The spot
    stands in for the delta of a payoff that has none.
    """

    last_return: bool = True
    total_return: bool = True

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not isinstance(value, bool):
                raise ArgumentError(name, f"must be true or false; got {value!r}.")

    def __call__(self, paths: Paths, payoff: Payoff) -> Float[Tensor, "paths steps features"]:
        spot, volatility = paths.spot[:, :-1], volatility_of(paths.variance)
        time = paths.times[:-1].expand(len(paths), -1)[..., None]
        columns = [time, payoff.delta(paths) if payoff.has_reference else spot, volatility.log()]
        # asinh leaves ordinary moves as they are, and tames the first one after a flat stretch.
        total = spot.log()
        if self.last_return:
            columns.append((total.diff(dim=1, prepend=total[:, :1]) / volatility).asinh())
        if self.total_return:
            columns.append((total / volatility[:, :1]).asinh())
        columns.append(payoff.state(paths))
        if paths.implied_variance is not None:
            columns.append(volatility_of(paths.implied_variance[..., None]).log())
        return torch.cat(columns, dim=-1)
