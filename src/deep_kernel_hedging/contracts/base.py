"""What every payoff offers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import torch
from jaxtyping import Bool, Float
from torch import Tensor

from deep_kernel_hedging.errors import ArgumentError, check_number
from deep_kernel_hedging.paths import Paths

MAX_STRIKE = 20
LIKELY_MONEY = 10  # a strike above it was meant in the money of the prices
FRACTIONS = (
    "In a payoff the strike is a fraction of the spot, so 1.05 is 5% above it. "
    "For a strike in the money of your prices, use dkh hedge --strike."
)


def check_strike(strike: float) -> None:
    check_number("strike", strike, above=0)
    if strike > MAX_STRIKE:
        raise ArgumentError("strike", f"must be at most {MAX_STRIKE}; got {strike:g}. {FRACTIONS}")


def untouched(paths: Paths, level: float) -> Bool[Tensor, "paths dates"]:
    """Whether the first asset has yet to reach `level`, which may lie above or below its start."""
    spot = paths.spot[..., 0]
    return (spot >= level if level > 1 else spot <= level).cumsum(dim=1) == 0


@dataclass(frozen=True)
class Payoff(ABC):
    """An option that was sold. `strike` is a fraction of the first spot.

    Only `__call__` is required. Defining `price` too brings the Black-Scholes baseline, by differentiation.
    """

    strike: float = 1.0

    def __post_init__(self) -> None:
        check_strike(self.strike)

    @abstractmethod
    def __call__(self, paths: Paths) -> Float[Tensor, " paths"]:
        """What is owed at expiry."""

    def example(self, paths: Paths) -> Paths:
        """Made-up `paths` with whatever more this payoff reads from them, to show the shapes."""
        return paths

    def strikes(self, paths: Paths) -> Float[Tensor, "paths steps 1"] | float:
        """The strike as it stands on each trading date, from which features measure the spot's distance."""
        return self.strike

    def state(self, paths: Paths) -> Float[Tensor, "paths steps state"]:
        """What a hedger must know of the past on each trading date, such as a running average."""
        return paths.spot[:, :-1, :0]

    @property
    def state_in_signature(self) -> bool:
        """Whether the path's signature already determines `state`."""
        return False

    def price(self, spot: Float[Tensor, "paths steps assets"], paths: Paths) -> Float[Tensor, "paths steps"]:
        """The Black-Scholes price on each trading date at its variance, in money of that date.

        `spot` stands for that date's spot, and `paths` gives the past, which a move of the spot leaves alone.
        """
        raise NotImplementedError

    @property
    def has_reference(self) -> bool:
        return type(self).price is not Payoff.price

    def delta(self, paths: Paths) -> Float[Tensor, "paths steps assets"]:
        return self._derivative(paths, order=1)

    def gamma(self, paths: Paths) -> Float[Tensor, "paths steps assets"]:
        """The second derivative in each asset's own spot."""
        return self._derivative(paths, order=2)

    def _derivative(self, paths: Paths, order: int) -> Tensor:
        # Lightning tests in inference mode, whose tensors autograd accepts only as copies.
        with torch.inference_mode(False), torch.enable_grad():
            paths = paths.map(torch.clone)
            spot = paths.spot[:, :-1].clone().requires_grad_()
            (delta,) = torch.autograd.grad(self.price(spot, paths).sum(), spot, create_graph=order == 2)
            if order == 1:
                return delta
            if not delta.requires_grad:
                return torch.zeros_like(delta)
            own = [
                torch.autograd.grad(delta[..., asset].sum(), spot, retain_graph=True)[0][..., asset]
                for asset in range(spot.shape[-1])
            ]
            return torch.stack(own, dim=-1)
