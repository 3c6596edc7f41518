"""A policy that knows what it holds."""

from dataclasses import dataclass

import torch
from jaxtyping import Float
from torch import Tensor
from torch.nn.functional import softplus

from deep_kernel_hedging.problem import Problem
from deep_kernel_hedging.recipes.policy import Policy
from deep_kernel_hedging.scenarios import Scenarios

# Outputs are on the scale of a position. With this factor a change of 0.1 matters to a width or a speed too.
SHARPNESS = 10.0


@dataclass(frozen=True)
class Band(Policy):
    """Keeps its position while that lies in a band, and otherwise trades towards the nearer edge.

    The outputs are three blocks of one column an instrument: the centre's distance from the reference delta,
    the half-width, and the speed, which is the share of the way that is traded. Outputs of zero give the
    delta ± 0.07 and a speed of one half, where all three have a gradient.
    """

    def n_outputs(self, problem: Problem) -> int:
        return 3 * problem.n_instruments

    def __call__(
        self, outputs: Float[Tensor, "paths steps outputs"], scenarios: Scenarios
    ) -> Float[Tensor, "paths steps instruments"]:
        shift, width, speed = outputs.chunk(3, dim=-1)
        centre, half_width = scenarios.delta + shift, softplus(width, beta=SHARPNESS)
        return walk(centre - half_width, centre + half_width, torch.sigmoid(SHARPNESS * speed), scenarios)


def walk(
    lower: Float[Tensor, "paths steps instruments"],
    upper: Float[Tensor, "paths steps instruments"],
    speed: Float[Tensor, "paths steps instruments"],
    scenarios: Scenarios,
) -> Float[Tensor, "paths steps instruments"]:
    """The positions, from none before the first date. Each date starts from what the limits let it hold."""
    held, positions = torch.zeros_like(lower[:, 0]), []
    for low, high, share in zip(lower.unbind(1), upper.unbind(1), speed.unbind(1), strict=True):
        held = scenarios.frictions.limit(torch.lerp(held, held.clamp(low, high), share))
        positions.append(held)
    return torch.stack(positions, dim=1)
