"""How a network's outputs become positions."""

from dataclasses import dataclass

from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.problem import Problem
from deep_kernel_hedging.scenarios import Scenarios


@dataclass(frozen=True)
class Policy:
    """The paper's: the outputs are the positions, or they correct the features' anchor where there is one.

    A subclass may walk through the dates and see its past.
    """

    def n_outputs(self, problem: Problem) -> int:
        return problem.n_instruments

    def __call__(
        self, outputs: Float[Tensor, "paths steps outputs"], scenarios: Scenarios
    ) -> Float[Tensor, "paths steps instruments"]:
        anchor = scenarios.anchor
        return outputs if anchor is None else anchor.position + anchor.position_unit * outputs
