"""Hedgers whose positions come from a network trained by gradient steps."""

import math
from collections.abc import Callable
from typing import Any, ClassVar

import torch
from jaxtyping import Float
from torch import Tensor, nn

from deep_kernel_hedging import fused
from deep_kernel_hedging.data.batches import Batch, Epoch
from deep_kernel_hedging.errors import DivergedError
from deep_kernel_hedging.fused import counters
from deep_kernel_hedging.hedgers.base import Hedger
from deep_kernel_hedging.layers.random_features import RandomFeatureNetwork
from deep_kernel_hedging.layers.standardiser import Standardiser
from deep_kernel_hedging.problem import Problem
from deep_kernel_hedging.randomness import stream
from deep_kernel_hedging.recipes.recipe import Recipe
from deep_kernel_hedging.scenarios import Scenarios

DATES_IN_CACHE = 4096  # without gradients, blocks this small keep the random features in the CPU's cache


class LearnedHedger(Hedger):
    """A subclass sets `self.network`, from `problem.n_features` inputs to `self.n_outputs` outputs.

    It draws any weights from `self.generator()`. The network sees the features as the recipe scales them.
    """

    baseline: ClassVar[bool] = False
    network: nn.Module

    def __init__(self, problem: Problem, recipe: Recipe | None = None) -> None:
        super().__init__(problem, recipe)
        self.learns = True
        self.n_policy_outputs = self.recipe.policy.n_outputs(problem)
        self.n_outputs = self.n_policy_outputs + self.recipe.objective.n_extra
        self.standardiser = Standardiser(problem.n_features)
        self.threshold = nn.Parameter(torch.zeros(())) if self.recipe.loss.has_threshold else None
        self.engine_reason = ""  # why the last fit was not compiled
        self.takes_whole_epochs = False  # tells the data module to yield one `Epoch` for an epoch's batches
        self._compiled: fused.Engine | None = None
        self._resumed_at: dict[str, int] = {}

    def generator(self, purpose: str = "weights") -> torch.Generator:
        return stream(self.recipe.seed, purpose)

    def prepare(self, train: Scenarios) -> None:
        super().prepare(train)
        if power := self.recipe.scaling_power():
            self.standardiser.fit(train.features, power)

    def outputs(self, scenarios: Scenarios) -> Float[Tensor, "paths steps outputs"]:
        size = len(scenarios) if torch.is_grad_enabled() else DATES_IN_CACHE // scenarios.paths.steps
        blocks = [self.network(self.standardiser(block)) for block in scenarios.features.split(max(size, 1))]
        return (blocks[0] if len(blocks) == 1 else torch.cat(blocks)).to(scenarios.gains.dtype)

    def forward(self, scenarios: Scenarios) -> Float[Tensor, "paths steps instruments"]:
        return self.recipe.policy(self.outputs(scenarios)[..., : self.n_policy_outputs], scenarios)

    def objective(self, scenarios: Scenarios) -> Float[Tensor, ""]:
        """What a gradient step lowers, λ‖β‖² included."""
        recipe = self.recipe
        if recipe.objective.n_extra:
            own, extra = self.outputs(scenarios).tensor_split([self.n_policy_outputs], dim=-1)
            positions = self._held(recipe.policy(own, scenarios), scenarios)
        else:
            positions = self.positions(scenarios)
            extra = positions[..., :0]
        loss: Callable[[Tensor], Tensor] = lambda errors: recipe.loss.objective(errors, self.threshold)  # noqa: E731
        value = recipe.objective(positions, extra, scenarios, self.v0(scenarios), loss)
        return value + self.network.penalty() if isinstance(self.network, RandomFeatureNetwork) else value

    def configure_optimizers(self) -> Any:
        settings = self.recipe.optimizer
        return torch.optim.AdamW(self.parameters(), lr=settings.lr, weight_decay=settings.weight_decay)

    def fastest_outputs(self) -> Callable[[Scenarios], Tensor]:
        """`outputs` at the present weights, without gradients where that is faster."""
        if (
            self.engine != "compiled"
            or fused.overridden(self, LearnedHedger, ["outputs"], training=False)
            or fused.network_obstacle(self)
        ):
            return self.outputs
        outputs = fused.compiled_forward(self)
        return lambda one: outputs(one.features).to(one.gains.dtype)

    def _fastest_forward(self) -> Callable[[Scenarios], Tensor]:
        outputs = self.fastest_outputs()
        if outputs == self.outputs or fused.overridden(self, LearnedHedger, ["forward"], training=False):
            return self
        return lambda one: self.recipe.policy(outputs(one)[..., : self.n_policy_outputs], one)

    def on_fit_start(self) -> None:
        self.engine, self.engine_reason, self.takes_whole_epochs = "none", "", False
        super().on_fit_start()
        if self.learns:
            self._steps_per_epoch = math.ceil(len(self.data.train) / self.data.batch_size)
            obstacle = fused.fit_obstacle(self, LearnedHedger, self.trainer, self.data)
            resumed_at = self._resumed_at if self.trainer.ckpt_path else {}
            self._choose_engine(obstacle or counters.to_epochs(resumed_at, self._steps_per_epoch))
            self.takes_whole_epochs = self.engine == "compiled"

    def _choose_engine(self, obstacle: str | None) -> None:
        self.engine, self.engine_reason = ("autograd", obstacle) if obstacle else ("compiled", "")

    def on_train_start(self) -> None:
        steps = self.trainer.estimated_stepping_batches
        if self.takes_whole_epochs:
            steps *= self._steps_per_epoch
            self._compiled = fused.Engine(self, self.data.train)
        self.total_steps = steps if steps > 0 else math.inf  # Lightning's −1 is a fit without end
        self._loss_sum, self._paths_seen = 0.0, 0  # a resumed epoch has no start

    def on_train_end(self) -> None:
        self._compiled = None  # it holds the training paths

    def on_save_checkpoint(self, checkpoint: dict[str, Any]) -> None:
        super().on_save_checkpoint(checkpoint)
        if self.takes_whole_epochs:
            counters.to_batches(counters.batch_counts(checkpoint), self._steps_per_epoch)

    def on_load_checkpoint(self, checkpoint: dict[str, Any]) -> None:
        super().on_load_checkpoint(checkpoint)
        self._resumed_at = counters.batch_counts(checkpoint)

    def on_train_epoch_start(self) -> None:
        self._loss_sum, self._paths_seen = 0.0, 0

    def training_step(self, batch: Batch | Epoch) -> Tensor:
        if isinstance(batch, Epoch):
            return self._whole_epoch(batch)
        return self._loss_at(self.global_step, batch.scenarios)

    def _loss_at(self, step: int, scenarios: Scenarios) -> Tensor:
        for group in self.trainer.optimizers[0].param_groups:
            group["lr"] = self.recipe.optimizer.learning_rate(step, self.total_steps)
        loss = self.objective(scenarios)
        self._record(loss.item(), len(scenarios))
        return loss

    def _whole_epoch(self, epoch: Epoch) -> Tensor:
        optimizer, steps = self.trainer.optimizers[0], range(self.global_step, self.global_step + len(epoch))
        if self.engine == "compiled":  # a callback may have added a hook or frozen a layer since
            self._choose_engine(fused.interference(self))
        if self.engine == "compiled" and self._compiled:
            rates = [self.recipe.optimizer.learning_rate(step, self.total_steps) for step in steps]
            self._record(self._compiled.run(epoch, rates, optimizer), len(epoch.order))
        else:
            for step, rows in zip(steps, epoch.order.split(epoch.batch_size), strict=True):
                optimizer.zero_grad()
                self._loss_at(step, self.data.train[rows].to(self.device)).backward()
                optimizer.step()
        counters.count_steps(self.trainer, len(epoch))
        # No weight gets a gradient from this, so Lightning's own step changes nothing.
        return torch.tensor(self._loss_sum / self._paths_seen, requires_grad=True)

    def _record(self, loss: float, n_paths: int) -> None:
        if not math.isfinite(loss):
            where = "" if torch.is_anomaly_enabled() else ", or find the operation with debug=nan"
            raise DivergedError(
                f"The loss became {'NaN' if math.isnan(loss) else 'infinite'} in epoch "
                f"{self.current_epoch + 1}, so the run was stopped. Lower optimizer.lr{where}."
            )
        self._loss_sum += loss * n_paths
        self._paths_seen += n_paths
        # Callbacks end their epoch before the hedger does, so `log` would reach them an epoch late.
        mean = self._loss_sum / self._paths_seen
        self.trainer.callback_metrics["train/loss"] = torch.tensor(mean)
        self.trainer.progress_bar_metrics["train/loss"] = mean

    def on_train_epoch_end(self) -> None:
        if self._paths_seen and self.trainer.loggers:  # `log` costs a tenth of a compiled epoch
            self.log("train/loss", self._loss_sum / self._paths_seen)
