"""The terms of a European option as features, so that one hedger serves every strike and expiry."""

from dataclasses import dataclass
from typing import ClassVar

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.contracts.base import Payoff
from deep_kernel_hedging.contracts.european_call import EuropeanCall
from deep_kernel_hedging.contracts.european_put import EuropeanPut
from deep_kernel_hedging.errors import InputError, check_number
from deep_kernel_hedging.features.base import Features, volatility_of
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.scenarios import Anchor, Scenarios

# Added to the variance that measures distances. A calm day does not put a near strike out of reach.
CUSHION = 0.1**2
FADE = 2.0  # the width, in deviations, of the bell that a correction is multiplied by
USUAL_DEVIATION = 0.2


@dataclass(frozen=True)
class AnyOption(Features):
    """The distance from the strike, √τ, log σ and any log implied volatility: the same for a call and a put.

    The network corrects the Black-Scholes delta and price, by less the further the strike is. It is trained
    on options of any expiry up to the task's, whose strikes start up to `reach` deviations from the spot.
    """

    reach: float = 3.0
    any_option: ClassVar[bool] = True

    def __post_init__(self) -> None:
        check_number("reach", self.reach, at_least=0, at_most=10)

    def __call__(self, paths: Paths, payoff: Payoff) -> Float[Tensor, "paths steps features"]:
        if type(payoff) not in (EuropeanCall, EuropeanPut) or paths.spot.shape[-1] > 1:
            raise InputError(
                "features=any_option serves European calls and puts on one asset. Choose "
                "payoff=european_call or european_put and data of one asset, or experiment=low_data."
            )
        distance, volatility = self.distance(paths, payoff), volatility_of(paths.variance)[..., 0]
        columns = [distance.asinh(), paths.time_left.sqrt().expand_as(distance), volatility.log()]
        if paths.implied_variance is not None:
            columns.append(volatility_of(paths.implied_variance[..., None])[..., 0].log())
        return torch.stack(columns, dim=-1)

    def anchor(self, scenarios: Scenarios, payoff: Payoff) -> Anchor:
        fade = (-((self.distance(scenarios.paths, payoff) / FADE) ** 2) / 2).exp()
        # Like the vega, a price's correction grows with the time left.
        value_unit = fade * payoff.strike * self.deviation(scenarios.paths) / USUAL_DEVIATION
        return Anchor(scenarios.delta, fade[..., None], scenarios.value, value_unit)

    def deviation(self, paths: Paths) -> Float[Tensor, "paths steps"]:
        """About how far the log of the spot moves from each date to expiry."""
        return ((paths.variance[:, :-1, 0] + CUSHION) * paths.time_left).sqrt()

    def distance(self, paths: Paths, payoff: Payoff) -> Float[Tensor, "paths steps"]:
        """From the strike up to the forward price, in deviations."""
        return (paths.spot[:, :-1, 0] * paths.growth[:-1] / payoff.strike).log() / self.deviation(paths)
