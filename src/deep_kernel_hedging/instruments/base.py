"""What every further instrument offers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.markets.base import Market
from deep_kernel_hedging.paths import Paths


@dataclass(frozen=True)
class Instrument(ABC):
    @abstractmethod
    def prices(self, paths: Paths, market: Market | None) -> Float[Tensor, "paths dates"]:
        """The price on each date, in money of that date. An `InputError` where `market` gives it none."""
