"""The check that a hedger decides each position from the prices up to its date."""

from dataclasses import replace
from typing import TYPE_CHECKING

import torch
from torch import Tensor

from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.randomness import stream

if TYPE_CHECKING:
    from deep_kernel_hedging.hedgers.base import Hedger

TRIALS = 8


@torch.no_grad()
def refuse_look_ahead(hedger: "Hedger", paths: Paths) -> None:
    """Give each of a few paths another future, from a date of its own. Nothing before that date may move."""
    paths, draws = paths[torch.arange(TRIALS) % len(paths)], stream(0, "another future")
    last_known = torch.linspace(0, paths.steps - 1, TRIALS).round()
    later = (torch.arange(paths.steps + 1) > last_known[:, None])[..., None]
    factor = 1 + later * (0.2 * torch.rand(paths.spot.shape, generator=draws, dtype=torch.float64) - 0.1)
    implied = None if paths.implied_variance is None else paths.implied_variance * factor[..., 0] ** 4
    other = replace(
        paths, spot=paths.spot * factor, variance=paths.variance * factor**4, implied_variance=implied
    )

    if paths.volatilities is not None:
        other = replace(other, volatilities=paths.volatilities * factor[..., None] ** 2)

    def decisions(paths: Paths) -> tuple[Tensor, Tensor]:
        with torch.random.fork_rng(devices=[]), hedger.in_eval_mode():
            scenarios = hedger.problem.scenarios(paths).to(hedger.device)
            return hedger.positions(scenarios).cpu(), hedger.v0(scenarios).cpu()

    # Weights that start at zero would hide what the layers before them read.
    weights = [(parameter, parameter.clone()) for parameter in hedger.parameters()]
    try:
        for parameter, _ in weights:
            parameter.add_(0.1 * torch.randn(parameter.shape, generator=draws).to(parameter))
        pairs = list(zip(decisions(paths), decisions(other), strict=True))
    finally:
        for parameter, before in weights:
            parameter.copy_(before)
    positions, v0 = (~torch.isclose(*pair, rtol=1e-6, atol=1e-7, equal_nan=True) for pair in pairs)
    if (moved := positions & ~later[:, :-1]).any() or v0.any():
        what = f"its position on step {moved.nonzero()[0, 1]}" if moved.any() else "its v0"
        raise InputError(
            f"{type(hedger).__name__} looks ahead: {what} changes when only later prices do. "
            "The hedger and its features may use each date's past alone."
        )
