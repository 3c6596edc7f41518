"""Batches of scenarios, in an order that depends on the seed and the epoch alone."""

import math
from collections.abc import Callable, Iterator

import torch
from torch import Tensor

from deep_kernel_hedging.randomness import stream
from deep_kernel_hedging.scenarios import Scenarios


class Batch:
    """Carries scenarios through Lightning, whose precision plugins cannot enter a frozen dataclass."""

    def __init__(self, scenarios: Scenarios) -> None:
        self.scenarios = scenarios

    def to(self, device: torch.device, non_blocking: bool = False) -> "Batch":
        return Batch(self.scenarios.to(device))


class Epoch:
    """All of an epoch's batches at once: consecutive runs of `batch_size` rows in `order`."""

    def __init__(self, order: Tensor, batch_size: int) -> None:
        self.order = order
        self.batch_size = batch_size

    def __len__(self) -> int:
        return math.ceil(len(self.order) / self.batch_size)


class TrainingBatches:
    """Shuffled batches, or one `Epoch` for a hedger that takes all their steps in one call."""

    def __init__(
        self, scenarios: Scenarios, batch_size: int, seed: int, epoch: Callable[[], int], whole: bool
    ) -> None:
        self.scenarios = scenarios
        self.batch_size = batch_size
        self.seed = seed
        self.epoch = epoch
        self.whole = whole

    def __len__(self) -> int:
        return 1 if self.whole else math.ceil(len(self.scenarios) / self.batch_size)

    def __iter__(self) -> Iterator[Batch | Epoch]:
        order = torch.randperm(len(self.scenarios), generator=stream(self.seed, f"epoch {self.epoch()}"))
        if self.whole:
            yield Epoch(order, self.batch_size)
        else:
            yield from (Batch(self.scenarios[rows]) for rows in order.split(self.batch_size))


class OneBatch:
    """A whole set as one batch, so that no metric is ever an average over batches."""

    def __init__(self, scenarios: Scenarios) -> None:
        self.scenarios = scenarios

    def __len__(self) -> int:
        return 1

    def __iter__(self) -> Iterator[Batch]:
        yield Batch(self.scenarios)
