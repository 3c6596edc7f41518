"""The hedger for every market, as a Lightning module."""

from typing import Any, ClassVar, Self

from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.contracts.base import Payoff
from deep_kernel_hedging.contracts.european_put import EuropeanPut
from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.hedgers.base import Hedger
from deep_kernel_hedging.pretrained.features import MarketState
from deep_kernel_hedging.pretrained.network import MarketNetwork
from deep_kernel_hedging.problem import Problem
from deep_kernel_hedging.recipes.recipe import Recipe
from deep_kernel_hedging.scenarios import Scenarios


class ManyMarketsHedger(Hedger):
    """A `MarketNetwork` of `members` and `width`, which hedges calls and puts of any strike and expiry."""

    baseline: ClassVar[bool] = False

    def __init__(
        self, problem: Problem, recipe: Recipe | None = None, *, members: int = 3, width: int = 32
    ) -> None:
        super().__init__(problem, recipe)
        if not isinstance(problem.task.features, MarketState):
            raise InputError("This hedger reads the market's state. Add features=market_state.")
        self.network = MarketNetwork(members, width, self.recipe.seed)

    def forward(self, scenarios: Scenarios) -> Float[Tensor, "paths steps instruments"]:
        call = self.network(scenarios.features).mean(0)[..., :1].to(scenarios.gains.dtype)
        return call - 1 if isinstance(self.problem.task.payoff, EuropeanPut) else call

    def for_option(self, payoff: Payoff, steps: int) -> Self:
        """A copy that hedges `payoff`, a call or a put, over any number of `steps`."""
        changed: dict[str, Any] = {"problem": self.problem.for_option(payoff, steps)}
        copy = type(self)(**self.arguments | changed)
        copy.load_state_dict(self.state_dict())
        return copy.train(self.training)
