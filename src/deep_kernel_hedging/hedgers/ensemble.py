"""The mean position of several deep kernel hedgers."""

import copy
import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar

import torch
from jaxtyping import Float
from lightning import Callback, LightningModule, Trainer
from lightning.pytorch.callbacks import ModelSummary, ProgressBar
from lightning.pytorch.plugins.environments import LightningEnvironment
from torch import Tensor, nn
from tqdm.auto import tqdm

from deep_kernel_hedging.errors import InputError, check_number
from deep_kernel_hedging.hedgers.base import Hedger
from deep_kernel_hedging.hedgers.deep_kernel import DeepKernelHedger
from deep_kernel_hedging.problem import Problem
from deep_kernel_hedging.progress import progress_bar
from deep_kernel_hedging.recipes.recipe import Recipe
from deep_kernel_hedging.scenarios import Scenarios

MAX_MEMBERS = 100
# What each member's Trainer takes from the ensemble's.
TRAINER_SETTINGS = (
    *("min_epochs", "max_steps", "min_steps", "precision", "fast_dev_run", "overfit_batches"),
    *("limit_train_batches", "limit_val_batches", "val_check_interval", "check_val_every_n_epoch"),
    *("gradient_clip_val", "gradient_clip_algorithm", "accumulate_grad_batches", "profiler"),
)


class EnsembleHedger(Hedger):
    """Fits `members` deep kernel hedgers in turn, which differ by seed alone, and holds their mean position.

    With `updates`, a member stops after the epoch in which it has taken that many gradient steps, so a long
    history is fitted no more closely than a short one. The Trainer's `max_epochs` holds all the same.
    `settings` are those of `DeepKernelHedger`. No two values of the recipe's seed share a member.
    """

    baseline: ClassVar[bool] = False

    def __init__(
        self,
        problem: Problem,
        recipe: Recipe | None = None,
        *,
        members: int = 5,
        updates: int | None = None,
        **settings: Any,
    ) -> None:
        super().__init__(problem, recipe)
        check_number("members", members, at_least=1, at_most=MAX_MEMBERS, whole=True)
        if updates is not None:
            check_number("updates", updates, at_least=1, whole=True)
        self.updates = updates
        recipes = (replace(self.recipe, seed=self.recipe.seed * MAX_MEMBERS + n) for n in range(members))
        self.members: Any = nn.ModuleList(DeepKernelHedger(problem, one, **settings) for one in recipes)
        self.engine_reason = ""

    def forward(self, scenarios: Scenarios) -> Float[Tensor, "paths steps instruments"]:
        return self.combine([member.outputs(scenarios) for member in self.members], scenarios)

    def combine(
        self, outputs: list[Tensor], scenarios: Scenarios
    ) -> Float[Tensor, "paths steps instruments"]:
        """From each member's outputs to the positions wanted."""
        n = self.members[0].n_policy_outputs
        # The limits come first: training leaves a member's wish beyond a limit undetermined.
        held = [self._held(self.recipe.policy(one[..., :n], scenarios), scenarios) for one in outputs]
        return torch.stack(held).mean(0)

    def _fastest_forward(self) -> Callable[[Scenarios], Tensor]:
        if type(self).forward is not EnsembleHedger.forward:
            return self
        networks = [member.fastest_outputs() for member in self.members]
        return lambda scenarios: self.combine([outputs(scenarios) for outputs in networks], scenarios)

    def setup(self, stage: str) -> None:
        super().setup(stage)
        if stage == "fit" and self.trainer.checkpoint_callbacks:
            raise InputError(
                "An ensemble is several fits, so no checkpoint can resume it. "
                "Set trainer.enable_checkpointing=false; the trained hedger is saved all the same."
            )

    def prepare(self, train: Scenarios) -> None:
        super().prepare(train)
        outer, _ = self.trainer, self.data.val  # made here, so that the copies below share it
        epochs = -1 if outer.max_epochs is None else outer.max_epochs  # Lightning's −1 is no limit
        if self.updates is not None:
            enough = math.ceil(self.updates / math.ceil(len(train) / self.data.batch_size))
            epochs = enough if epochs < 0 else min(epochs, enough)
        total = epochs * len(self.members) if epochs >= 0 else None
        show = getattr(outer.progress_bar_callback, "enabled", outer.progress_bar_callback is not None)
        with progress_bar("Training", total, "epoch", show=show) as bar, torch.enable_grad():
            for number, member in enumerate(self.members, start=1):
                bar.set_postfix_str(f"member {number} of {len(self.members)}", refresh=False)
                data = copy.copy(self.data)
                data.seed = member.recipe.seed  # the same paths, in an order of its own
                _member_trainer(outer, epochs, bar).fit(member, datamodule=data)
                member.trainer = None
                bar.update(max(epochs * number - bar.n, 0))  # it may have stopped early
        self.engine, self.engine_reason = member.engine, member.engine_reason
        self.to(outer.strategy.root_device)  # a fit ends by moving its module to the CPU


class _CountEpochs(Callback):
    def __init__(self, bar: tqdm) -> None:
        self.bar = bar

    def on_train_epoch_end(self, trainer: Trainer, pl_module: LightningModule) -> None:
        self.bar.update()


def _member_trainer(outer: Any, epochs: int, bar: tqdm) -> Trainer:
    """Callbacks are copied, so that each member stops early on its own validation loss."""
    callbacks = [copy.copy(one) for one in outer.callbacks if not isinstance(one, ProgressBar | ModelSummary)]
    device = outer.strategy.root_device
    return Trainer(
        **{name: getattr(outer, name) for name in TRAINER_SETTINGS},
        max_epochs=epochs,
        accelerator=device.type,
        devices=1 if device.index is None else [device.index],
        detect_anomaly=outer._detect_anomaly,
        callbacks=[*callbacks, _CountEpochs(bar)],
        plugins=[LightningEnvironment()],
        logger=False,
        enable_checkpointing=False,
        enable_progress_bar=False,
        enable_model_summary=False,
        num_sanity_val_steps=0,
    )
