"""The figures that a hedge is judged by, always over a whole set of paths."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.frictions import trades
from deep_kernel_hedging.paths import PerPath
from deep_kernel_hedging.risk.error import hedging_error
from deep_kernel_hedging.scenarios import Scenarios


def error_metrics(errors: Float[Tensor, " paths"] | np.ndarray) -> dict[str, float]:
    """MSE, MAE, the 95% quantile of the error, and the mean error above that quantile."""
    values = np.asarray(errors, dtype=np.float64)
    q95 = np.quantile(values, 0.95)
    tail = values[values > q95]
    return {
        "mse": float(np.mean(values**2)),
        "mae": float(np.mean(np.abs(values))),
        "q95": float(q95),
        "cvar95": float(tail.mean() if tail.size else q95),
    }


@dataclass(frozen=True, eq=False)
class Outcome(PerPath):
    """What a hedge came to on each path."""

    errors: Float[Tensor, " paths"]
    v0: Float[Tensor, " paths"]
    turnover: Float[Tensor, " paths"]  # units traded
    cost: Float[Tensor, " paths"]
    lowest: Float[Tensor, " paths"]  # position
    highest: Float[Tensor, " paths"]

    @classmethod
    def of(cls, positions: Tensor, scenarios: Scenarios, v0: Tensor) -> "Outcome":
        frictions = scenarios.frictions
        cost = (
            frictions.paid(positions, scenarios.prices).sum(-1) if frictions.charges else torch.zeros_like(v0)
        )
        errors, turnover = hedging_error(positions, scenarios, v0), trades(positions).abs().sum((1, 2))
        outcome = cls(errors, v0, turnover, cost, positions.amin((1, 2)), positions.amax((1, 2)))
        return outcome.map(lambda tensor: tensor.detach().cpu().double())

    @classmethod
    def join(cls, parts: Sequence["Outcome"]) -> "Outcome":
        return cls(*(torch.cat([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    def metrics(self) -> dict[str, float]:
        return error_metrics(self.errors) | {
            "turnover": self.turnover.mean().item(),
            "cost": self.cost.mean().item(),
            "min_position": self.lowest.min().item(),
            "max_position": self.highest.max().item(),
        }
