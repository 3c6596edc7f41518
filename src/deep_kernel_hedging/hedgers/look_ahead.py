"""The check that a hedger decides each position from what is known on its date."""

from collections.abc import Callable

import torch
from torch import Tensor, nn

from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.randomness import stream

TRIALS = 8


@torch.no_grad()
def refuse_look_ahead(
    hedger: nn.Module, decisions: Callable[[Paths], tuple[Tensor, Tensor]], paths: Paths
) -> None:
    """Give each of a few paths another future, from a date of its own. Nothing before that date may move.

    `decisions` gives the positions and the v0 of `hedger` on some paths.
    """
    paths, draws = paths[torch.arange(TRIALS) % len(paths)], stream(0, "another future")
    last_known = torch.linspace(0, paths.steps - 1, TRIALS).round()
    later = torch.arange(paths.steps + 1) > last_known[:, None]
    other = paths.with_another_future(later, draws)
    # Weights that start at zero would hide what the layers before them read.
    weights = [(parameter, parameter.clone()) for parameter in hedger.parameters()]
    try:
        for parameter, _ in weights:
            parameter.add_(0.1 * torch.randn(parameter.shape, generator=draws).to(parameter))
        pairs = list(zip(decisions(paths), decisions(other), strict=True))
    finally:
        for parameter, before in weights:
            parameter.copy_(before)
    positions, v0 = (~torch.isclose(*pair, rtol=1e-6, atol=1e-7, equal_nan=True).cpu() for pair in pairs)
    if (moved := positions & ~later[:, :-1, None]).any() or v0.any():
        what = f"its position on step {moved.nonzero()[0, 1]}" if moved.any() else "its v0"
        raise InputError(
            f"{type(hedger).__name__} looks ahead: {what} changes when only later prices or quotes do. "
            "The hedger and its features may use each date's past alone."
        )
