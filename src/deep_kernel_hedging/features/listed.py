"""A listed option's terms and the day's market."""

from dataclasses import dataclass

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.contracts.base import Payoff
from deep_kernel_hedging.contracts.listed_option import ListedOption, quoted
from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.features.base import Features
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.scenarios import Anchor, Scenarios

# The ordinary value of each feature, and its weight: first the option's terms, and then `MARKET`.
CENTRES = (0.5, -1.6, 0, 0, 0, 0, 0, 0, 0, 0, 0)
WEIGHTS = (0.5, 0.15, 0.125, 0.3, 0.2, 1.5, 0.3, 0.3, 0.3, 0.3, 3)


@dataclass(frozen=True)
class Listed(Features):
    """The option's delta, expiry and side, then the day's smile, realised volatility, returns and correction.

    They mean the same in every market and are weighted by how much they tell, so `scaling=0` suits them. A
    network on them corrects the implied delta, in Hull and White's unit of vega / (S √τ).
    """

    def __call__(self, paths: Paths, payoff: Payoff) -> Float[Tensor, "paths steps features"]:
        features = torch.cat([_listed(payoff).state(paths), quoted(paths).market[..., :-1]], dim=-1)
        return (features - features.new_tensor(CENTRES)) * features.new_tensor(WEIGHTS)

    def anchor(self, scenarios: Scenarios, payoff: Payoff) -> Anchor:
        unit = _listed(payoff).scaled_vega(scenarios.paths)[..., None]
        return Anchor(scenarios.delta, unit, scenarios.value, torch.zeros_like(scenarios.value))


def _listed(payoff: Payoff) -> ListedOption:
    if not isinstance(payoff, ListedOption):
        raise InputError("features=listed reads option quotes. Choose data=chain or data=heston_chain.")
    return payoff
