"""Paths from a simulated market."""

from deep_kernel_hedging.data.base import HedgingData, digest
from deep_kernel_hedging.errors import check_number
from deep_kernel_hedging.markets.base import Market, checked_paths
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.problem import Problem, Task
from deep_kernel_hedging.randomness import stream


class SimulatedData(HedgingData):
    """`seed` draws the training and validation paths and the batch order; `test_seed` the test paths."""

    def __init__(
        self,
        market: Market,
        task: Task | None = None,
        *,
        n_train: int = 1000,
        n_val: int = 0,
        n_test: int = 25_000,
        batch_size: int = 32,
        seed: int = 0,
        test_seed: int = 0,
    ) -> None:
        check_number("n_train", n_train, at_least=1, whole=True)
        check_number("n_val", n_val, at_least=0, whole=True)
        check_number("n_test", n_test, at_least=1, whole=True)
        check_number("test_seed", test_seed, at_least=0, whole=True)
        problem = Problem(task or Task(), market.dt, market.r, market.n_assets, market)
        super().__init__(problem, {"train": n_train, "val": n_val, "test": n_test}, batch_size, seed)
        self.market = market
        self.test_seed = test_seed

    def paths(self, split: str) -> Paths:
        generator = stream(self.test_seed if split == "test" else self.seed, f"{split} paths")
        return checked_paths(self.market, self.sizes[split], self.problem.task.steps, generator)

    def source(self) -> str:
        settings = [self.market, self.problem.task.steps, self.sizes, self.test_seed]
        return digest([*settings, *self.unknown_paths(SimulatedData)])

    def fingerprint(self) -> str:
        return digest([self.source(), self.seed])

    def shared_by(self, split: str) -> object:
        return (self.sizes["test"], self.test_seed) if split == "test" else None
