"""What every hedger offers."""

import math
import pkgutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import Any, ClassVar, Self

import torch
from jaxtyping import Float
from lightning import Callback
from torch import Tensor, nn

from deep_kernel_hedging import plugins
from deep_kernel_hedging.contracts.base import Payoff
from deep_kernel_hedging.data.base import HedgingData
from deep_kernel_hedging.data.batches import Batch, Course
from deep_kernel_hedging.errors import DivergedError, InputError, warn
from deep_kernel_hedging.hedgers.look_ahead import refuse_look_ahead
from deep_kernel_hedging.hedgers.shortcut import Shortcut
from deep_kernel_hedging.hedgers.storable import Storable
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.problem import DATES_AT_ONCE, Problem
from deep_kernel_hedging.randomness import stream
from deep_kernel_hedging.recipes.capital import (
    AutoCapital,
    Capital,
    LearnedCapital,
    ValueCapital,
    reference_price,
)
from deep_kernel_hedging.recipes.objective import Objective
from deep_kernel_hedging.recipes.policy import Policy
from deep_kernel_hedging.recipes.recipe import Recipe
from deep_kernel_hedging.risk.error import hedging_error
from deep_kernel_hedging.risk.metrics import Outcome
from deep_kernel_hedging.scenarios import Scenarios

# The choices that act only through a network and its gradient steps.
OF_A_NETWORK = frozenset({"policy", "objective", "optimizer", "scheduler", "scaling", "compiled"})


class Hedger(Storable):
    """Maps scenarios to positions. A hedger that follows a formula needs only `forward`.

    `Trainer.fit` calls `prepare`, then takes gradient steps if the hedger `learns`, then calls `finish`.
    """

    # Whether it is a formula, which the paper's rule for v0 sells at the Black-Scholes price.
    baseline: ClassVar[bool] = True
    reads_features: ClassVar[bool] = True
    prepared: Tensor
    # The lowest and highest spot and variance of each asset in training, to tell when a market is new.
    seen: Float[Tensor, "2 2 assets"]

    def __init__(self, problem: Problem, recipe: Recipe | None = None) -> None:
        super().__init__()
        if not isinstance(problem, Problem):
            raise InputError(f"A hedger is built for `data.problem`; got {type(problem).__name__}.")
        self.problem = problem
        self.recipe = recipe or Recipe()
        self._use_capital(self.recipe.capital(problem, baseline=self.baseline))
        self.register_buffer("prepared", torch.tensor(False))
        self.register_buffer("seen", torch.zeros(2, 2, problem.n_assets))
        self.learns = False
        self.engine, self.engine_reason = "none", ""  # what took the last fit's gradient steps, and why
        self.shortcut = Shortcut()  # `setup` puts the Trainer's in its place
        self._faster_outputs: Callable[[Scenarios], Tensor] | None = None
        self.inherited = ""  # a digest of the weights that it took from another hedger, if any
        self.tested: Outcome | None = None
        self._seed_torch("layers")  # `Rebuildable` restores the generator once the constructor ends

    @property
    def ignores(self) -> frozenset[str]:
        """The choices that cannot change its positions, by their keys in the config."""
        if self.learns or not self.baseline:
            return frozenset()
        return OF_A_NETWORK if self.reads_features else OF_A_NETWORK | {"features"}

    def forward(self, scenarios: Scenarios) -> Float[Tensor, "paths steps instruments"]:
        """The positions wanted, before any limits."""
        raise NotImplementedError

    def positions(self, scenarios: Scenarios) -> Float[Tensor, "paths steps instruments"]:
        """The positions held."""
        return self._held(self(scenarios), scenarios)

    def option_value(self, scenarios: Scenarios) -> Float[Tensor, "paths steps"]:
        """What the hedger takes the option to be worth on each date."""
        return scenarios.value

    def v0(self, scenarios: Scenarios) -> Float[Tensor, " paths"]:
        """The capital that each path starts with, in money of its first date."""
        if isinstance(self.capital, ValueCapital):
            return self.option_value(scenarios)[:, 0] / scenarios.paths.growth[0] + self.v0_weights.sum()
        unset = self.baseline and isinstance(self.recipe.v0, AutoCapital) and not self.v0_weights.any()
        # A formula may be used without a fit, and then has only the Black-Scholes price to go by.
        return reference_price(scenarios) if unset else self.capital(scenarios, self.v0_weights)

    def for_option(self, payoff: Payoff, steps: int) -> Self:
        """A copy that hedges another call or put, if it was trained with `features=any_option`."""
        task = self.problem.task
        if (payoff, steps) == (task.payoff, task.steps):
            return self
        if not task.options.varied:
            raise InputError(
                f"The hedger was trained for one option, {task.payoff} of {task.steps} steps, not for "
                f"{payoff} of {steps}. experiment=any_option trains one for any strike and expiry."
            )
        if steps > task.steps:
            raise InputError(
                f"The hedger was trained for expiries of up to {task.steps} steps, not {steps}. "
                f"Train one with experiment=any_option maturity.steps={steps}."
            )
        changed: dict[str, Any] = {"problem": self.problem.for_option(payoff, steps)}
        copy = type(self)(**self.arguments | changed)
        copy.load_state_dict({name: one.clone() for name, one in self.state_dict().items()}, assign=True)
        copy.v0_weights.data.zero_()  # they were set for the other option
        return copy.train(self.training)

    def errors(self, scenarios: Scenarios) -> Float[Tensor, " paths"]:
        return hedging_error(self.positions(scenarios), scenarios, self.v0(scenarios))

    @torch.no_grad()
    def evaluate(self, scenarios: Scenarios) -> Outcome:
        """The outcome on any number of paths, computed in blocks."""
        size = max(1, DATES_AT_ONCE // self.problem.task.steps)
        blocks = (scenarios[start : start + size].to(self.device) for start in range(0, len(scenarios), size))
        with self.in_eval_mode(), self.accelerated():
            return Outcome.join([Outcome.of(self.positions(one), one, self.v0(one)) for one in blocks])

    @contextmanager
    def in_eval_mode(self) -> Iterator[None]:
        training = [module for module in self.modules() if module.training]
        self.eval()
        try:
            yield
        finally:
            for module in training:
                module.training = True

    @contextmanager
    def accelerated(self, *_: object) -> Iterator[None]:
        """Within it, the networks that the `shortcut` knows give their outputs its way, without gradients."""
        hedgers = [one for one in self.modules() if isinstance(one, Hedger)]
        try:
            for one in hedgers:
                one._faster_outputs = self.shortcut.outputs(one) if self.recipe.compiled else None
            yield
        finally:
            for one in hedgers:
                one._faster_outputs = None

    def batch_plan(self) -> list[Course]:
        """A course through the training paths for each batch of a step, if a step takes a list of them."""
        return []

    def check(self, data: HedgingData) -> None:
        """Raise an `InputError` if a fit on `data.sizes` paths is out of reach. Runs before any work.

        It also warns of settings that would mislead.
        """
        self.recipe.check_v0(self.problem)
        unlike = self.capital != self.recipe.capital(self.problem, baseline=True)
        if unlike and self.problem.task.frictions.charges:
            warn(
                "Under v0=paper the hedger's learned v0 absorbs its trading costs, and Black-Scholes' v0 "
                "does not, so the comparison flatters the hedger. Use v0=auto."
            )
        if "policy" in self.ignores and type(self.recipe.policy) is not Policy:
            warn(
                f"{type(self).__name__} is a formula, so the policy {type(self.recipe.policy).__name__} does "
                "not act on it. For the delta within a band, use model=whalley_wilmott."
            )
        if "objective" in self.ignores and type(self.recipe.objective) is not Objective:
            warn(
                f"{type(self).__name__} takes no gradient steps, so the objective "
                f"{type(self.recipe.objective).__name__} does not act on it."
            )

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
            # The rule's weights add to a learned value, which the rule itself does not know.
            now = (
                self.capital(train, self.v0_weights.cpu())
                if isinstance(self.capital, ValueCapital)
                else outcome.v0
            )
            self.v0_weights.copy_(self.capital.closest(train, now + outcome.errors / train.paths.growth[0]))

    @contextmanager
    def priced_for(self, data: HedgingData) -> Iterator[None]:
        """Within it, the automatic rule for v0 is that of `data`, whatever the hedger learned on.

        Another market, option or cost has another price. A learned v0 is then set from the training paths of
        `data`, as the delta's is. The positions stay as they are.
        """
        own = self.capital, self.v0_weights
        try:
            as_learned = data.problem == self.problem and not self.problem.task.options.varied
            if isinstance(self.recipe.v0, AutoCapital) and not as_learned:
                self._use_capital(self.recipe.capital(data.problem))
                self.settle_v0_on(data)
            yield
        finally:
            self.capital, self.v0_weights = own

    @torch.no_grad()
    def settle_v0_on(self, data: HedgingData) -> None:
        """`settle_v0` for the option that `data` tests. Without a learned v0 it reads no path."""
        if self.v0_weights.numel():
            self.settle_v0(data.train_as_tested)

    def _use_capital(self, capital: Capital) -> None:
        size = capital.basis(self.problem.example).shape[1]
        self.capital = capital
        self.v0_weights = nn.Parameter(getattr(self, "v0_weights", torch.empty(0)).new_zeros(size))

    def _load_from_state_dict(self, state: dict[str, Any], prefix: str, *rest: Any) -> None:
        """Weights that were saved under an earlier default for v0 bring their rule with them."""
        saved, v0 = len(state.get(f"{prefix}v0_weights", self.v0_weights)), self.recipe.v0
        if saved != len(self.v0_weights) and (v0 is None or isinstance(v0, AutoCapital)):
            self.recipe = replace(self.recipe, v0=None)
            paper = self.recipe.capital(self.problem, baseline=self.baseline)
            self._use_capital(LearnedCapital() if saved else paper)
        super()._load_from_state_dict(state, prefix, *rest)

    def _held(self, wanted: Tensor, scenarios: Scenarios) -> Tensor:
        if wanted.shape != scenarios.gains.shape:
            raise InputError(
                f"{type(self).__name__} gave positions of shape {list(wanted.shape)}; they must be "
                f"[paths, steps, instruments], here {list(scenarios.gains.shape)}."
            )
        return scenarios.frictions.limit(wanted.to(scenarios.gains.dtype))

    def _decisions(self, paths: Paths) -> tuple[Tensor, Tensor]:
        with torch.random.fork_rng(devices=[]), self.in_eval_mode():
            scenarios = self.problem.scenarios(paths).to(self.device)
            return self.positions(scenarios), self.v0(scenarios)

    def _seed_torch(self, purpose: str) -> None:
        """For layers that draw from torch's global generator, as `nn.Linear` and `nn.Dropout` do."""
        seed = torch.default_generator.manual_seed if self.device.type == "cpu" else torch.manual_seed
        seed(stream(self.recipe.seed, purpose).initial_seed())

    # Lightning's hooks.

    @property
    def data(self) -> HedgingData:
        data = getattr(self.trainer, "datamodule", None)
        if not isinstance(data, HedgingData):
            raise InputError("A hedger is fitted on a data module: trainer.fit(hedger, datamodule=data).")
        return data

    def configure_callbacks(self) -> list[Callback]:
        present = [type(callback) for callback in self.trainer.callbacks]  # type: ignore[attr-defined]
        return [kind() for kind in map(pkgutil.resolve_name, plugins.CALLBACKS) if kind not in present]

    def setup(self, stage: str) -> None:
        callbacks = self.trainer.callbacks  # type: ignore[attr-defined]
        self.shortcut = next((one for one in callbacks if isinstance(one, Shortcut)), Shortcut())
        if self.trainer.world_size > 1:
            raise InputError(
                "A fit runs on one device: set trainer.devices=1, and sweep with -m to use more."
            )
        if stage == "fit" and self.data.problem.task != self.problem.task:
            raise InputError(
                "The hedger was built for another task than the data's. Build it from data.problem."
            )
        if stage == "fit":
            self.recipe.check_strike(self.problem.task.payoff)
            self.recipe.check_v0(self.problem)  # also where a subclass has a `check` of its own
            self.check(self.data)
            self.data.follow(self.batch_plan())

    def on_fit_start(self) -> None:
        self._before = self.trainer.limit_train_batches, torch.get_rng_state()
        self._seed_torch("fit")
        self._get_ready()
        refuse_look_ahead(self, self._decisions, self.data.train.paths)
        self.engine, self.engine_reason = "autograd" if self.learns else "none", ""
        if not self.learns:
            self.trainer.limit_train_batches = 0

    def on_train_start(self) -> None:
        """Lightning's search for a learning rate takes its steps before `on_fit_start`."""
        if not self.learns:
            raise InputError(f"{type(self).__name__} takes no gradient steps, so it has no learning rate.")
        self._get_ready()

    def _get_ready(self) -> None:
        if not self.training:  # as a fit or a file leaves it, and Lightning would leave it too
            self.train()
        if not self.prepared:
            with torch.no_grad():
                self.prepare(self.data.train)
            self.prepared.fill_(True)

    def on_train_epoch_start(self) -> None:
        self._seed_torch(f"epoch {self.current_epoch}")  # so a resumed fit draws what an unbroken one does

    def on_fit_end(self) -> None:
        self.eval()  # so that dropout, say, no longer changes the positions
        with torch.no_grad():
            self.finish(self.data.train)
        if self.problem.task.options.varied:
            self.settle_v0_on(self.data)
        self.trainer.limit_train_batches, state = self._before
        torch.set_rng_state(state)

    @property
    def learning_rate(self) -> float:
        """The recipe's first learning rate. `Tuner.lr_find` sets it, and the schedule starts from it."""
        return self.recipe.optimizer.lr

    @learning_rate.setter
    def learning_rate(self, rate: float) -> None:
        self.recipe = replace(self.recipe, optimizer=replace(self.recipe.optimizer, lr=float(rate)))
        if "recipe" in getattr(self, "arguments", ()):
            self.arguments["recipe"] = self.recipe
        for config in self._trainer.lr_scheduler_configs if self._trainer else ():
            config.scheduler.base_lrs = [float(rate)] * len(config.scheduler.optimizer.param_groups)

    def configure_optimizers(self) -> Any:
        @cache
        def total_steps() -> float:
            steps = self.trainer.estimated_stepping_batches
            return steps if steps > 0 else math.inf  # Lightning's −1 is a fit without end

        return self.recipe.optimizer.configure(self.parameters(), total_steps)

    def training_step(self, batch: Any, batch_idx: int = 0) -> Tensor:
        raise NotImplementedError("A hedger that takes gradient steps derives from LearnedHedger.")

    @torch.compiler.disable  # torch cannot trace Lightning's logging, and tests gain nothing from it
    def log_loss(self, loss: float, n_paths: int) -> None:
        """Into the epoch's mean, `train/loss`. One that is not finite stops the fit."""
        if not math.isfinite(loss):
            where = "" if torch.is_anomaly_enabled() else ", or find the operation with debug=nan"
            raise DivergedError(
                f"The loss became {'NaN' if math.isnan(loss) else 'infinite'} in epoch "
                f"{self.current_epoch + 1}, so the run was stopped. Lower optimizer.lr{where}."
            )
        self.log("train/loss", loss, on_step=False, on_epoch=True, prog_bar=True, batch_size=n_paths)

    @torch.compiler.disable
    def validation_step(self, batch: Batch, batch_idx: int = 0) -> None:
        outcome = self.evaluate(batch.scenarios)
        self._log("val", outcome, {"loss": self.recipe.loss.risk(outcome.errors).item()})

    @torch.compiler.disable
    def test_step(self, batch: Batch, batch_idx: int = 0) -> None:
        self.tested = self.evaluate(batch.scenarios)
        self._log("test", self.tested, {})

    def predict_step(self, batch: Batch, batch_idx: int = 0) -> Tensor:
        scenarios, size = batch.scenarios, math.ceil(DATES_AT_ONCE / self.problem.task.steps)
        return torch.cat([self.positions(scenarios[i : i + size]) for i in range(0, len(scenarios), size)])

    def _log(self, split: str, outcome: Outcome, more: dict[str, float]) -> None:
        metrics = outcome.metrics() | more
        self.log_dict({f"{split}/{name}": value for name, value in metrics.items()}, batch_size=1)


def check_hedger(hedger: Hedger) -> None:
    if not isinstance(hedger, Hedger):
        raise InputError(
            f"The first argument is a hedger, as from load_hedger(RUN); got {type(hedger).__name__}."
        )
    if not (hedger.prepared or hedger.baseline):
        raise InputError("This hedger has not been trained. Fit it first, or load one with load_hedger(RUN).")
