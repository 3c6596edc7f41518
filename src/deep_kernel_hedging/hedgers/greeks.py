"""How an option's reference price and a hedger's position answer a move of the market."""

from dataclasses import dataclass, replace

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.contracts.base import Payoff
from deep_kernel_hedging.errors import InputError, check_kind, check_number
from deep_kernel_hedging.hedgers.base import Hedger, check_hedger
from deep_kernel_hedging.paths import Paths, PerPath


@dataclass(frozen=True, eq=False)
class Greeks(PerPath):
    """Of one option that is held, on each trading date, in money of that date."""

    price: Float[Tensor, "paths steps"]
    delta: Float[Tensor, "paths steps assets"]
    gamma: Float[Tensor, "paths steps assets"]  # in each asset's own spot
    vega: Float[Tensor, "paths steps assets"]  # for a volatility that is higher by 1, which is 100 points
    theta: Float[Tensor, "paths steps"]  # for a year that passes


def greeks(payoff: Payoff, paths: Paths) -> Greeks:
    """Those of the payoff's Black-Scholes price at each date's variance, with the past held fixed.

    A path has no time between its dates, so theta is what the Black-Scholes equation makes of the others.
    """
    check_kind("payoff", payoff, Payoff)
    _check(paths)
    if not payoff.has_reference:
        raise InputError(
            f"{type(payoff).__name__} has no Black-Scholes price, and so no Greeks. Define price."
        )
    with torch.inference_mode(False), torch.enable_grad():
        paths = paths.map(lambda tensor: tensor.detach().clone())
        spot = paths.spot[:, :-1].clone().requires_grad_()
        volatility = paths.variance.sqrt().clamp(min=1e-50).requires_grad_()  # a root has no slope at zero
        price = payoff.price(spot, replace(paths, variance=volatility.square()))
        delta, vega = _slope(price, spot), _slope(price, volatility)[:, :-1]
        hessian = torch.stack([_slope(one, spot) for one in delta.unbind(-1)], dim=-1)
    correlation = torch.eye(spot.shape[-1]).to(spot) if paths.correlation is None else paths.correlation
    risk = spot * volatility[:, :-1]
    covariance = risk[..., None] * correlation.unsqueeze(-3) * risk[..., None, :]
    theta = paths.rate * (price - (spot * delta).sum(-1)) - (covariance * hessian).sum((-2, -1)) / 2
    return Greeks(price, delta, hessian.diagonal(dim1=-2, dim2=-1), vega, theta).map(Tensor.detach)


@torch.no_grad()
def implied_gamma(hedger: Hedger, paths: Paths, *, bump: float = 1e-3) -> Float[Tensor, "paths steps assets"]:
    """The slope of the position in each asset against that date's spot, moved by the share `bump` both ways.

    Earlier dates and the variance stay as they were. The hedger runs twice for each date, so give few paths.
    """
    check_hedger(hedger)
    _check(paths)
    check_number("bump", bump, at_least=1e-6, at_most=0.5)  # features are float32
    twice, gamma = paths[torch.arange(len(paths)).repeat(2)], torch.zeros_like(paths.spot[:, :-1])
    factor = paths.spot.new_tensor([1 + bump, 1 - bump]).repeat_interleave(len(paths))
    with hedger.in_eval_mode():
        for date in range(paths.steps):
            for asset in range(paths.spot.shape[-1]):
                spot = twice.spot.clone()
                spot[:, date, asset] *= factor
                scenarios = hedger.problem.scenarios(replace(twice, spot=spot)).to(hedger.device)
                up, down = hedger.positions(scenarios)[:, date, asset].to(gamma).chunk(2)
                gamma[:, date, asset] = (up - down) / (2 * bump * paths.spot[:, date, asset])
    return gamma


def _check(paths: Paths) -> None:
    if not isinstance(paths, Paths):
        raise InputError(f"Give Paths, such as data.test.paths[:10]; got {type(paths).__name__}.")
    if paths.spot.ndim != 3:
        raise InputError("Take one path as a slice, such as data.test.paths[:1].")


def _slope(values: Tensor, variable: Tensor) -> Tensor:
    """Each value depends on its own date's variable alone, so one pass gives all the derivatives."""
    if not values.requires_grad:
        return torch.zeros_like(variable)
    return torch.autograd.grad(values.sum(), variable, create_graph=True, materialize_grads=True)[0]
