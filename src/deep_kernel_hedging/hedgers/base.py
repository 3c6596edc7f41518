"""What every hedger offers."""

import math
from collections.abc import Callable
from typing import Any, ClassVar

import torch
from jaxtyping import Float
from lightning import LightningModule
from torch import Tensor, nn

from deep_kernel_hedging.data.base import HedgingData
from deep_kernel_hedging.data.batches import Batch
from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.problem import Problem
from deep_kernel_hedging.recipes.capital import reference_price
from deep_kernel_hedging.recipes.recipe import Recipe
from deep_kernel_hedging.risk.error import hedging_error
from deep_kernel_hedging.risk.metrics import Outcome
from deep_kernel_hedging.scenarios import Scenarios
from deep_kernel_hedging.specs import Rebuildable

DATES_AT_ONCE = 100_000


class Hedger(Rebuildable, LightningModule):
    """Maps scenarios to positions. A hedger that follows a formula needs only `forward`.

    `Trainer.fit` calls `prepare`, then takes gradient steps if the hedger `learns`, then calls `finish`.
    """

    # A baseline starts from the Black-Scholes price unless the recipe names another rule for v0.
    baseline: ClassVar[bool] = True
    prepared: Tensor
    # The lowest and highest spot and variance of each asset in training, to tell when a market is new.
    seen: Float[Tensor, "2 2 assets"]

    def __init__(self, problem: Problem, recipe: Recipe | None = None) -> None:
        super().__init__()
        if not isinstance(problem, Problem):
            raise InputError(f"A hedger is built for `data.problem`; got {type(problem).__name__}.")
        self.problem = problem
        self.recipe = recipe or Recipe()
        self.capital = self.recipe.capital(problem, baseline=self.baseline)
        self.v0_weights = nn.Parameter(torch.zeros(self.capital.basis(problem.example).shape[1]))
        self.register_buffer("prepared", torch.tensor(False))
        self.register_buffer("seen", torch.zeros(2, 2, problem.n_assets))
        self.learns = False
        self.engine = "none"  # what took the gradient steps of the last fit
        self.inherited = ""  # a digest of the weights that it took from another hedger, if any
        self.tested: Outcome | None = None

    def forward(self, scenarios: Scenarios) -> Float[Tensor, "paths steps instruments"]:
        """The positions wanted, before any limits."""
        raise NotImplementedError

    def positions(self, scenarios: Scenarios) -> Float[Tensor, "paths steps instruments"]:
        """The positions held."""
        return self._held(self(scenarios), scenarios)

    def v0(self, scenarios: Scenarios) -> Float[Tensor, " paths"]:
        return self.capital(scenarios, self.v0_weights)

    def errors(self, scenarios: Scenarios) -> Float[Tensor, " paths"]:
        return hedging_error(self.positions(scenarios), scenarios, self.v0(scenarios))

    @torch.no_grad()
    def evaluate(self, scenarios: Scenarios) -> Outcome:
        """The outcome on any number of paths, computed in blocks."""
        forward, size = self._fastest_forward(), max(1, DATES_AT_ONCE // self.problem.task.steps)
        blocks = (scenarios[start : start + size].to(self.device) for start in range(0, len(scenarios), size))
        return Outcome.join([Outcome.of(self._held(forward(one), one), one, self.v0(one)) for one in blocks])

    @torch.no_grad()
    def fast_positions(self, scenarios: Scenarios) -> Float[Tensor, "paths steps instruments"]:
        """`positions` as `evaluate` computes them."""
        return self._held(self._fastest_forward()(scenarios), scenarios)

    def check(self, data: HedgingData) -> None:
        """Raise an `InputError` if a fit on `data.sizes` paths is out of reach. Runs before any work."""

    def prepare(self, train: Scenarios) -> None:
        """Learn from the training paths what comes before any gradient step. Runs once for a hedger."""
        for row, values in enumerate((train.paths.spot, train.paths.variance)):
            self.seen[row] = torch.stack(values.flatten(0, 1).aminmax(dim=0))
        priced = self.problem.task.payoff.has_reference
        start = reference_price(train) if priced else train.payoff / train.paths.growth[0]
        self.v0_weights.copy_(self.capital.closest(train, start))

    def finish(self, train: Scenarios) -> None:
        """Learn what comes after the gradient steps."""
        if not (self.learns and self.recipe.objective.learns_v0):
            self.settle_v0(train)

    def settle_v0(self, train: Scenarios) -> None:
        """Set a learned v0 to the one with the least squared training error, given the positions."""
        if self.v0_weights.numel():
            outcome = self.evaluate(train)
            self.v0_weights.copy_(
                self.capital.closest(train, outcome.v0 + outcome.errors / train.paths.growth[0])
            )

    def _held(self, wanted: Tensor, scenarios: Scenarios) -> Tensor:
        if wanted.shape != scenarios.gains.shape:
            raise InputError(
                f"{type(self).__name__} gave positions of shape {list(wanted.shape)}; they must be "
                f"[paths, steps, instruments], here {list(scenarios.gains.shape)}."
            )
        return scenarios.frictions.limit(wanted.to(scenarios.gains.dtype))

    def _fastest_forward(self) -> Callable[[Scenarios], Tensor]:
        return self

    # Lightning's hooks.

    @property
    def data(self) -> HedgingData:
        data = getattr(self.trainer, "datamodule", None)
        if not isinstance(data, HedgingData):
            raise InputError("A hedger is fitted on a data module: trainer.fit(hedger, datamodule=data).")
        return data

    def setup(self, stage: str) -> None:
        if self.trainer.world_size > 1:
            raise InputError(
                "A fit runs on one device: set trainer.devices=1, and sweep with -m to use more."
            )
        if stage == "fit" and self.data.problem.task != self.problem.task:
            raise InputError(
                "The hedger was built for another task than the data's. Build it from data.problem."
            )
        if stage == "fit":
            self.check(self.data)

    def on_fit_start(self) -> None:
        if not self.prepared:
            with torch.no_grad():
                self.prepare(self.data.train)
            self.prepared.fill_(True)
        self._batch_limit = self.trainer.limit_train_batches
        if not self.learns:
            self.trainer.limit_train_batches = 0

    def on_fit_end(self) -> None:
        self.trainer.limit_train_batches = self._batch_limit
        with torch.no_grad():
            self.finish(self.data.train)

    def configure_optimizers(self) -> Any:
        return torch.optim.SGD([self.v0_weights])  # never stepped, but Lightning warns without one

    def training_step(self, batch: Any) -> Tensor:
        raise NotImplementedError("A hedger that takes gradient steps derives from LearnedHedger.")

    def validation_step(self, batch: Batch) -> None:
        outcome = self.evaluate(batch.scenarios)
        self._log("val", outcome, {"loss": self.recipe.loss.risk(outcome.errors).item()})

    def test_step(self, batch: Batch) -> None:
        self.tested = self.evaluate(batch.scenarios)
        self._log("test", self.tested, {})

    def predict_step(self, batch: Batch) -> Tensor:
        scenarios, size = batch.scenarios, math.ceil(DATES_AT_ONCE / self.problem.task.steps)
        return torch.cat([self.positions(scenarios[i : i + size]) for i in range(0, len(scenarios), size)])

    def _log(self, split: str, outcome: Outcome, more: dict[str, float]) -> None:
        metrics = outcome.metrics() | more
        self.log_dict({f"{split}/{name}": value for name, value in metrics.items()}, batch_size=1)
