"""Batches of scenarios, in an order that depends on the seed and the epoch alone."""

import math
from collections.abc import Callable, Iterator
from itertools import islice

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


class TrainingBatches:
    """Shuffled batches. `place` gives the epoch, and the batches of it that a resumed fit has behind it.

    With `rows`, only those are drawn, as often as it takes to fill an epoch of the usual length.
    """

    rows: Tensor | None = None

    def __init__(
        self, scenarios: Scenarios, batch_size: int, seed: int, place: Callable[[], tuple[int, int]]
    ) -> None:
        self.scenarios = scenarios
        self.batch_size = batch_size
        self.seed = seed
        self.place = place

    def __len__(self) -> int:
        return math.ceil(len(self.scenarios) / self.batch_size)

    def order(self) -> Tensor:
        """The rows of this epoch's batches, end to end."""
        order = torch.randperm(len(self.scenarios), generator=stream(self.seed, f"epoch {self.place()[0]}"))
        if self.rows is None:
            return order
        return self.rows[(order + self.place()[0] * len(order)) % len(self.rows)]

    def lots(self) -> Iterator[tuple[Scenarios, Tensor]]:
        """The epoch as scenarios, each with the order of its rows. No batch spans two of them."""
        yield self.scenarios, self.order()

    def __iter__(self) -> Iterator[Batch]:
        batches = ((lot, rows) for lot, order in self.lots() for rows in order.split(self.batch_size))
        for lot, rows in islice(batches, self.place()[1], None):
            yield Batch(lot[rows])


class OneBatch:
    """A whole set as one batch, so that no metric is ever an average over batches."""

    def __init__(self, scenarios: Scenarios) -> None:
        self.scenarios = scenarios

    def __len__(self) -> int:
        return 1

    def __iter__(self) -> Iterator[Batch]:
        yield Batch(self.scenarios)
