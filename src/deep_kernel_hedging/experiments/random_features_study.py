"""How close random features come to the exact kernel hedge, and at what cost, as their number D grows."""

import statistics
import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass

import torch
from torch import Tensor

from deep_kernel_hedging.data.base import digest
from deep_kernel_hedging.data.simulated import SimulatedData
from deep_kernel_hedging.errors import ArgumentError, check_number
from deep_kernel_hedging.experiments import identity, tracking
from deep_kernel_hedging.experiments.plan import check_writable
from deep_kernel_hedging.experiments.store import Store
from deep_kernel_hedging.hedgers.deep_kernel import DeepKernelHedger
from deep_kernel_hedging.hedgers.exact_kernel import ExactKernelHedger
from deep_kernel_hedging.hedgers.ridge import RidgeHedger
from deep_kernel_hedging.hedgers.solved import SolvedHedger
from deep_kernel_hedging.markets.heston import Heston
from deep_kernel_hedging.problem import Task
from deep_kernel_hedging.progress import progress_bar
from deep_kernel_hedging.recipes.recipe import Recipe
from deep_kernel_hedging.training.trainer import make_trainer, quietly

CURVES = ("distance_mean", "distance_std", "seconds_mean", "seconds_std")


@dataclass(frozen=True)
class Findings:
    curves: dict[str, dict[int, float]]  # each of CURVES, by D
    exact_seconds: float


@dataclass(frozen=True)
class Study:
    """The paper's: a call on Heston paths under the quadratic loss, and one learned kernel for all hedges."""

    n_train: int = 1000
    n_test: int = 25_000
    steps: int = 90
    epochs: int = 100
    n_random: Sequence[int] = (10, 25, 50, 100, 250, 500, 1000)
    draws: int = 10
    seed: int = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "n_random", tuple(sorted(set(self.n_random))))
        check_number("draws", self.draws, at_least=2, at_most=1000, whole=True)
        check_number("epochs", self.epochs, at_least=0, whole=True)
        data = self.data()
        ExactKernelHedger(data.problem).check(data)
        for n_random in self.n_random:
            RidgeHedger(data.problem, n_random=n_random).check(data)

    def data(self) -> SimulatedData:
        return SimulatedData(
            Heston(), Task(self.steps), n_train=self.n_train, n_test=self.n_test, seed=self.seed
        )

    def measure(self, *, progress: bool = True) -> Findings:
        """The distance is the mean squared difference of positions over all dates of the test paths."""
        data = self.data()
        source = DeepKernelHedger(data.problem, Recipe(seed=self.seed))
        trainer = make_trainer(max_epochs=self.epochs, enable_progress_bar=progress)
        curves: dict[str, dict[int, float]] = {name: {} for name in CURVES}
        with quietly():
            trainer.fit(source, datamodule=data)
            hedger = ExactKernelHedger.from_kernel(source, data.problem)
            hedger.trainer = trainer  # whose bar says whether to show the Gram matrix's
            exact, exact_seconds = _timed_positions(hedger, data)
            with progress_bar("Draws", self.draws * sum(self.n_random), "feature", show=progress) as bar:
                for n_random in self.n_random:
                    found: dict[str, list[float]] = {"distance": [], "seconds": []}
                    # The kernel was learned with the features of `seed`, so that draw would be favoured.
                    for seed in range(self.seed + 1, self.seed + 1 + self.draws):
                        ridge = RidgeHedger.from_kernel(
                            source, data.problem, Recipe(seed=seed), n_random=n_random
                        )
                        positions, seconds = _timed_positions(ridge, data)
                        found["distance"].append((positions - exact).square().mean().item())
                        found["seconds"].append(seconds)
                        bar.update(n_random)
                    for name, values in found.items():
                        curves[f"{name}_mean"][n_random] = statistics.mean(values)
                        curves[f"{name}_std"][n_random] = statistics.stdev(values)
        return Findings(curves, exact_seconds)


@torch.no_grad()
def _timed_positions(hedger: SolvedHedger, data: SimulatedData) -> tuple[Tensor, float]:
    train, test = data.train, data.test
    started = time.perf_counter()
    hedger.finish(train)
    return hedger.positions(test), time.perf_counter() - started


def run_study(study: Study, experiment: str, *, rerun: bool = False) -> tuple[Findings, bool]:
    """Measure and log `study`, unless it has finished in `experiment` before. Also says whether it had."""
    if not 0 < len(experiment) <= 200:
        raise ArgumentError("experiment", f"must be a name of 1 to 200 characters; got {experiment!r}.")
    store, key = Store(), digest([study, identity.code_digest([])])
    store.check()
    if store.file is not None:
        check_writable(store.file.parent)
    experiment_id = store.experiment_id(experiment)
    tracking.mark_dead_runs(store, [experiment_id])
    earlier = store.search([experiment_id], f"attributes.status = 'FINISHED' and tags.`dkh.key` = '{key}'")
    if earlier and not rerun:
        with store.client() as client:
            histories = {name: client.get_metric_history(earlier[0].info.run_id, name) for name in CURVES}
        curves = {name: {point.step: point.value for point in points} for name, points in histories.items()}
        return Findings(curves, earlier[0].data.metrics["exact_seconds"]), True
    tags = {
        "dkh.study": "random_features",
        "dkh.key": key,
        "dkh.launch": key,
        "dkh.owner": tracking.this_process(),
    }
    with tracking.tracked(store, experiment_id, "study of the random features", tags) as run:
        findings = study.measure()
        run.log(
            params=asdict(study), metrics={"exact_seconds": findings.exact_seconds}, curves=findings.curves
        )
    return findings, False
