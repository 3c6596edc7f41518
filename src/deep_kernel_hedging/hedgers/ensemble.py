"""The mean position of several learned hedgers."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import torch
from jaxtyping import Float
from torch import Tensor, nn

from deep_kernel_hedging.data.base import HedgingData
from deep_kernel_hedging.data.batches import Batch
from deep_kernel_hedging.errors import ArgumentError, check_number
from deep_kernel_hedging.hedgers.base import Hedger
from deep_kernel_hedging.hedgers.deep_kernel import DeepKernelHedger
from deep_kernel_hedging.hedgers.learned import LearnedHedger
from deep_kernel_hedging.problem import Problem
from deep_kernel_hedging.recipes.recipe import Recipe
from deep_kernel_hedging.scenarios import Scenarios

MAX_MEMBERS = 100


class EnsembleHedger(Hedger):
    """Holds the mean position of `members` hedgers that differ by seed alone. Each lowers its own loss.

    `member` is their class, or a `partial` of it, and `settings` are its arguments; None leaves one alone.
    With `updates`, the fit ends with the epoch in which it has taken that many gradient steps, so a long
    history is fitted no more closely than a short one. The Trainer's `max_epochs` holds all the same.
    """

    baseline: ClassVar[bool] = False

    def __init__(
        self,
        problem: Problem,
        recipe: Recipe | None = None,
        *,
        members: int = 5,
        updates: int | None = None,
        member: Callable[..., LearnedHedger] = DeepKernelHedger,
        **settings: Any,
    ) -> None:
        super().__init__(problem, recipe)
        check_number("members", members, at_least=1, at_most=MAX_MEMBERS, whole=True)
        if updates is not None:
            check_number("updates", updates, at_least=1, whole=True)
        self.updates = updates
        # No two values of the recipe's seed share a member. Each sees the paths in an order of its own.
        self.batch_seeds = [self.recipe.seed * MAX_MEMBERS + n for n in range(members)]
        given = {name: value for name, value in settings.items() if value is not None}
        built = [member(problem, replace(self.recipe, seed=seed), **given) for seed in self.batch_seeds]
        self.members: Any = nn.ModuleList(built)
        kind = type(built[0])
        if not issubclass(kind, LearnedHedger):
            raise ArgumentError("member", f"must be a learned hedger; got {kind.__name__}.")
        for name in ("training_step", "configure_optimizers"):
            if getattr(kind, name) is not getattr(LearnedHedger, name):
                raise ArgumentError("member", f"has its own {name}, which an ensemble would not call.")
        self.learns, self.inherited = built[0].learns, built[0].inherited

    def saved_arguments(self) -> dict[str, Any]:
        """Whatever made the members, they are saved as their class and its arguments."""
        if "member" not in self.arguments:
            return self.arguments
        first: Hedger = self.members[0]
        settings = {key: value for key, value in first.arguments.items() if key not in ("problem", "recipe")}
        return self.arguments | {"member": partial(type(first), **settings)}

    def forward(self, scenarios: Scenarios) -> Float[Tensor, "paths steps instruments"]:
        # The limits come first: training leaves a member's wish beyond a limit undetermined.
        return torch.stack([member.positions(scenarios) for member in self.members]).mean(0)

    def option_value(self, scenarios: Scenarios) -> Float[Tensor, "paths steps"]:
        return torch.stack([member.option_value(scenarios) for member in self.members]).mean(0)

    def check(self, data: HedgingData) -> None:
        self.members[0].check(data)

    def prepare(self, train: Scenarios) -> None:
        super().prepare(train)
        for member in self.members:
            member.prepare(train)
            member.prepared.fill_(True)

    def finish(self, train: Scenarios) -> None:
        for member in self.members:
            member.finish(train)
        self.settle_v0(train)

    def training_step(self, batch: list[Batch] | Batch, batch_idx: int = 0) -> Tensor:
        batches = batch if isinstance(batch, list) else [batch] * len(self.members)
        losses = [one.objective(own.scenarios) for one, own in zip(self.members, batches, strict=True)]
        total = torch.stack(losses).sum()  # so each member gets the gradient that it would get alone
        self.log_loss(total.item() / len(losses), len(batches[0].scenarios))
        return total

    def on_fit_start(self) -> None:
        super().on_fit_start()
        self._max_epochs = limit = self.trainer.max_epochs
        if self.updates is not None:
            enough = math.ceil(self.updates / math.ceil(len(self.data.train) / self.data.batch_size))
            self.trainer.fit_loop.max_epochs = enough if limit in (None, -1) else min(limit or 0, enough)

    def on_validation_start(self) -> None:
        if self.trainer.state.fn == "fit":  # until `finish` settles it
            self.v0_weights.data.copy_(torch.stack([one.v0_weights.data for one in self.members]).mean(0))

    def on_fit_end(self) -> None:
        self.trainer.fit_loop.max_epochs = self._max_epochs
        super().on_fit_end()
