"""Options of any strike and expiry, cut afresh from the same training paths."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import torch
from torch import Tensor

from deep_kernel_hedging.data.batches import TrainingBatches
from deep_kernel_hedging.features.any_option import AnyOption
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.problem import Problem, Task
from deep_kernel_hedging.randomness import stream
from deep_kernel_hedging.scenarios import Scenarios

LOT = 256  # paths that share an expiry, so that none needs padding


def cut(paths: Paths, task: Task, steps: int, generator: torch.Generator) -> Paths:
    """A stretch of `steps` from each path, with a start and a strike of its own.

    A hedge is the same in any unit of money, so each stretch is scaled to put its strike at the payoff's.
    """
    features = task.features
    assert isinstance(features, AnyOption)
    start = torch.randint(paths.steps - steps + 1, (len(paths),), generator=generator)

    def stretch(daily: Tensor) -> Tensor:
        if daily.ndim < 2 or daily.shape[1] != paths.steps + 1:
            return daily
        return daily.unfold(1, steps + 1, 1)[torch.arange(len(paths)), start].movedim(-1, 1)

    short = paths.map(stretch)
    # The difference of two uniform draws: most strikes are near the money, where there is most to learn.
    first, second = torch.rand(2, len(paths), generator=generator, dtype=torch.float64)
    shift = features.reach * (first - second) - features.distance(short, task.payoff)[:, 0]
    return replace(short, spot=short.spot * (shift * features.deviation(short)[:, 0]).exp()[:, None, None])


class CutBatches(TrainingBatches):
    """In each epoch every training path gives one new option."""

    def __init__(
        self,
        scenarios: Scenarios,
        batch_size: int,
        seed: int,
        place: Callable[[], tuple[int, int]],
        problem: Problem,
    ) -> None:
        super().__init__(scenarios, batch_size, seed, place)
        self.problem = problem
        self.latest: tuple[tuple[int, int], Scenarios] | None = None

    def lots(self) -> Iterator[tuple[Scenarios, Tensor]]:
        epoch, task = self.place()[0], self.problem.task
        for number, rows in enumerate(self.order().split(math.ceil(LOT / self.batch_size) * self.batch_size)):
            # Lightning fetches an epoch's first batch before the compiled path asks for the same lot.
            if self.latest is None or self.latest[0] != (epoch, number):
                generator = stream(self.seed, f"options {epoch} {number}")
                steps = 1 + int(torch.randint(task.steps, (), generator=generator))
                paths = cut(self.scenarios.paths[rows], task, steps, generator)
                self.latest = (epoch, number), self.problem.scenarios(paths)
            yield self.latest[1], torch.arange(len(rows))
