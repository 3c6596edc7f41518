"""A listed option that is sold at today's quote and bought back at a later one."""

import math
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self

import torch
from jaxtyping import Bool, Float, Int
from torch import Tensor
from torch.special import ndtr

from deep_kernel_hedging.contracts.base import Payoff
from deep_kernel_hedging.errors import ArgumentError, InputError, check_number
from deep_kernel_hedging.paths import Paths, disturbed
from deep_kernel_hedging.pricing.black_scholes import d1_d2

# chains/market.py computes these. The last two are corrections of the delta, in units of the scaled vega.
MARKET = ("level", "skew", "rise", "realised", "return_1", "return_5", "return_10", "recent", "lasting")


@dataclass(frozen=True, eq=False, kw_only=True)
class QuotedPaths(Paths):
    """Each path follows one listed option over a few dates, and `variance` is that option's implied one.

    Money is discounted to the first date and dividends are reinvested, so `rate` is 0. Paths are in the order
    of their first dates.
    """

    quote: Float[Tensor, "paths dates"]
    years: Float[Tensor, "paths dates"]  # to expiry
    side: Float[Tensor, " paths"]  # 1 for a call, −1 for a put
    strike: Float[Tensor, " paths"]  # discounted from expiry
    carry: Float[Tensor, " paths"]  # e^(−qτ): the share of the spot that is no dividend before expiry
    day: Int[Tensor, " paths"]  # the first date, counted in dates of the quotes
    market: Float[Tensor, "paths steps market"]  # the day's market, as `MARKET` names it

    known_ahead: ClassVar[tuple[str, ...]] = (*Paths.known_ahead, "years")

    def with_another_future(self, later: Bool[Tensor, "paths dates"], generator: torch.Generator) -> Self:
        """The market has no value for the last date, so it is disturbed apart."""
        market = disturbed(self.market, later[:, :-1], generator)
        return replace(super().with_another_future(later, generator), market=market)


@dataclass(frozen=True)
class ListedOption(Payoff):
    """What is owed is the option's last quote, and its price is today's. The terms come with each path.

    Options are sold that have `min_days` or more to run, and a delta at least `min_delta` from 0 and from ±1.
    The data module notes here the `rate` and `dividend_yield` behind its implied volatilities, so that a
    saved hedger knows them.
    """

    rate: float = field(default=0.0, compare=False)
    dividend_yield: float = field(default=0.0, compare=False)
    min_days: int = field(default=14, compare=False)
    min_delta: float = field(default=0.05, compare=False)

    def __post_init__(self) -> None:
        if self.strike != 1:
            raise ArgumentError("strike", "comes from the quotes. Leave it out.")
        check_number("rate", self.rate, at_least=-1, at_most=1)
        check_number("dividend_yield", self.dividend_yield, at_least=-1, at_most=1)
        check_number("min_days", self.min_days, at_least=1, whole=True)
        check_number("min_delta", self.min_delta, at_least=0, below=0.5)

    @property
    def choice(self) -> str:
        deltas = f"{self.min_delta:g} to {1 - self.min_delta:g}"
        return f"{self.min_days} days or more to run and a delta of {deltas} in size"

    def example(self, paths: Paths) -> Paths:
        one, dates = torch.ones_like(paths.spot[:, 0, 0]), torch.ones_like(paths.spot[..., 0])
        market = torch.zeros(len(paths), paths.steps, len(MARKET))
        terms: dict[str, Any] = {"side": one, "strike": one, "carry": one, "day": one.long()}
        return QuotedPaths(**vars(paths), quote=0.08 * dates, years=dates, market=market, **terms)

    def __call__(self, paths: Paths) -> Float[Tensor, " paths"]:
        return quoted(paths).quote[:, -1]

    def price(self, spot: Float[Tensor, "paths steps assets"], paths: Paths) -> Float[Tensor, "paths steps"]:
        """The quote itself, moved as Black and Scholes would have it if `spot` is not the path's."""
        paths = quoted(paths)

        def formula(spot: Tensor) -> Tensor:
            (d1, d2), side = _d1_d2(spot, paths), paths.side[:, None]
            forward = spot[..., 0] * paths.carry[:, None]
            return side * (forward * ndtr(side * d1) - paths.strike[:, None] * ndtr(side * d2))

        return paths.quote[:, :-1] + (formula(spot) - formula(paths.spot[:, :-1]).detach())

    def delta(self, paths: Paths) -> Float[Tensor, "paths steps assets"]:
        paths = quoted(paths)
        side = paths.side[:, None]
        return (side * paths.carry[:, None] * ndtr(side * self.d1(paths)))[..., None]

    def d1(self, paths: Paths) -> Float[Tensor, "paths steps"]:
        return _d1_d2(paths.spot[:, :-1], quoted(paths))[0]

    def scaled_vega(self, paths: Paths) -> Float[Tensor, "paths steps"]:
        """vega / (S √τ), the unit in which Hull and White correct the delta."""
        return quoted(paths).carry[:, None] * torch.exp(-self.d1(paths).square() / 2) / math.sqrt(2 * math.pi)

    def state(self, paths: Paths) -> Float[Tensor, "paths steps state"]:
        """The delta that a call on the same terms has, the logarithm of the time to expiry, and the side."""
        paths, d1 = quoted(paths), self.d1(paths)
        years = paths.years[:, :-1].clamp(min=1 / 365).log()
        return torch.stack([ndtr(d1), years, paths.side[:, None].expand_as(d1)], dim=-1)


def quoted(paths: Paths) -> QuotedPaths:
    if not isinstance(paths, QuotedPaths):
        raise InputError("A listed option needs quotes. Choose data=chain or data=heston_chain.")
    return paths


def _d1_d2(spot: Tensor, paths: QuotedPaths) -> tuple[Tensor, Tensor]:
    forward, variance = spot[..., 0] * paths.carry[:, None], paths.variance[:, :-1, 0]
    return d1_d2(forward, paths.strike[:, None], paths.years[:, :-1], variance, 0.0)
