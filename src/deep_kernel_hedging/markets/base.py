"""What every simulated market offers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.errors import check_number
from deep_kernel_hedging.paths import Paths


@dataclass(frozen=True, kw_only=True)
class Market(ABC):
    """A model of prices under the real-world measure, with drift `mu`, interest rate `r` and step `dt`."""

    mu: float = 0.1
    r: float = 0.02
    dt: float = 1 / 360

    def __post_init__(self) -> None:
        check_number("mu", self.mu, at_least=-10, at_most=10)
        check_number("r", self.r, at_least=-1, at_most=1)
        check_number("dt", self.dt, above=0, at_most=1)

    @property
    def n_assets(self) -> int:
        return 1

    @abstractmethod
    def simulate(self, n_paths: int, steps: int, generator: torch.Generator) -> Paths:
        """Paths that start at a spot of 1, drawn from `generator` alone."""


def compound(log_returns: Float[Tensor, "paths steps assets"]) -> Float[Tensor, "paths dates assets"]:
    """The spots that start at 1 and have these returns."""
    return torch.nn.functional.pad(log_returns, (0, 0, 1, 0)).cumsum_(1).exp_()
