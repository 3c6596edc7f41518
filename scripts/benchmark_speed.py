"""How much faster than plain PyTorch a fit and a sweep are, what a sweep adds, and how a fit scales.

    python scripts/benchmark_speed.py [fits] [sweep] [overhead] [scaling]

The plain loop is eager PyTorch, autograd and AdamW on the same model and batches, on one thread, with no
Lightning and no logging. Each ratio compares times from this one run. Use an otherwise idle machine.
"""

import argparse
import json
import math
import multiprocessing
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import joblib
import psutil
import torch

from deep_kernel_hedging import fused
from deep_kernel_hedging.data.simulated import SimulatedData
from deep_kernel_hedging.features.signature import Signature
from deep_kernel_hedging.frictions import Frictions
from deep_kernel_hedging.hedgers.deep import DeepHedger
from deep_kernel_hedging.hedgers.deep_kernel import DeepKernelHedger
from deep_kernel_hedging.hedgers.kernel import KernelHedger
from deep_kernel_hedging.hedgers.learned import LearnedHedger
from deep_kernel_hedging.markets.heston import Heston
from deep_kernel_hedging.problem import Task
from deep_kernel_hedging.randomness import stream
from deep_kernel_hedging.recipes.band import Band
from deep_kernel_hedging.recipes.recipe import Recipe
from deep_kernel_hedging.risk.cvar import CVaR
from deep_kernel_hedging.training.fitting import fit_and_test
from deep_kernel_hedging.training.trainer import make_trainer

CASES = {
    "deep_kernel": (DeepKernelHedger, Task(), {}),
    "deep": (DeepHedger, Task(), {}),
    "kernel": (KernelHedger, Task(), {}),
    "cvar": (DeepKernelHedger, Task(), {"loss": CVaR()}),
    "signature": (DeepKernelHedger, Task(features=Signature()), {}),
    "10_steps": (DeepKernelHedger, Task(steps=10), {}),
    "band": (DeepKernelHedger, Task(frictions=Frictions(cost=0.001)), {"policy": Band()}),
}


def build(case: str, seed: int = 0, n_train: int = 1000) -> tuple[LearnedHedger, SimulatedData]:
    model, task, choices = CASES[case]
    data = SimulatedData(Heston(), task, n_train=n_train, n_test=1000, seed=seed)
    return model(data.problem, Recipe(seed=seed, **choices)), data


def plain_fit(hedger: LearnedHedger, data: SimulatedData, epochs: int) -> float:
    """Seconds in the plain loop. Features are standardised once, before the clock starts."""
    train, recipe, network = data.train, hedger.recipe, hedger.network
    with torch.no_grad():
        hedger.prepare(train)
    features, growth = hedger.standardiser(train.features), train.paths.growth[0]
    base, basis = hedger.capital.base(train), hedger.capital.basis(train)
    optimizer = recipe.optimizer.build(hedger.parameters())
    step, total = 0, epochs * math.ceil(len(train) / data.batch_size)
    started = time.perf_counter()
    for epoch in range(epochs):
        order = torch.randperm(len(train), generator=stream(data.seed, f"epoch {epoch}"))
        for rows in order.split(data.batch_size):
            if train.frictions.charges:
                loss = hedger.objective(train[rows])
            else:
                v0 = base[rows] + (basis[rows] * hedger.v0_weights).sum(-1)
                profit = (network(features[rows]) * train.gains[rows]).sum((1, 2))
                loss = recipe.loss.objective(train.payoff[rows] - growth * v0 - profit, hedger.threshold)
                if hasattr(network, "penalty"):
                    loss = loss + network.penalty()
            optimizer.param_groups[0]["lr"] = recipe.optimizer.learning_rate(step, total)
            optimizer.zero_grad()
            loss.backward()
            optimizer.step()
            step += 1
    return time.perf_counter() - started


def compiled_fit(hedger: LearnedHedger, data: SimulatedData, epochs: int) -> float:
    """`fit_seconds`, as a run reports it."""
    result = fit_and_test(hedger, data, make_trainer(max_epochs=epochs, enable_progress_bar=False))
    if hedger.engine != "compiled":
        raise SystemExit(f"The fit ran on autograd: {hedger.engine_reason}.")
    return result.metrics["fit_seconds"]


def fits(options: argparse.Namespace) -> None:
    print(
        f"{'case':12} {'plain s':>8} {'compiled s':>11} {'ratio':>6} {'plain MSE':>11} {'compiled MSE':>13}"
    )
    for case in options.cases:
        plain, quick = [], []
        for _ in range(options.repeats):
            (slow_hedger, data), (quick_hedger, _) = build(case), build(case)
            plain.append(plain_fit(slow_hedger, data, options.epochs))
            quick.append(compiled_fit(quick_hedger, data, options.epochs))
        slow, fast = statistics.median(plain), statistics.median(quick)
        first, second = (one.evaluate(data.test).metrics()["mse"] for one in (slow_hedger, quick_hedger))
        print(
            f"{case:12} {slow:8.2f} {fast:11.2f} {slow / fast:6.1f} {first:11.3e} {second:13.3e}", flush=True
        )


def _plain_seed(seed: int, epochs: int) -> float:
    torch.set_num_threads(1)
    return plain_fit(*build("deep_kernel", seed), epochs)


def sweep(options: argparse.Namespace) -> None:
    """The whole command against the plain loops alone: their imports and simulation are not counted."""
    cores = min(options.cores, options.runs)
    with _pool(cores) as pool:
        seconds = list(pool.map(partial(_plain_seed, epochs=options.epochs), range(options.runs)))
    plain = sum(seconds) / cores
    swept, _ = _timed_sweep(options.runs, options.epochs, cores)
    print(
        f"{options.runs} runs on {cores} cores: plain fits {plain:.1f} s, dkh train -m {swept:.1f} s, "
        f"ratio {plain / swept:.1f}"
    )


def overhead(options: argparse.Namespace) -> None:
    """The core-seconds of a whole sweep over those of its fits. At 1 it would do nothing but fit."""
    runs = 3 * options.runs
    cores = min(options.cores, runs)
    swept, fitted = _timed_sweep(runs, options.epochs, cores)
    print(
        f"{runs} runs on {cores} cores: dkh train -m {swept:.1f} s, sum of fit_seconds {fitted:.1f} s, "
        f"ratio {swept * cores / fitted:.2f}"
    )


def _timed_sweep(runs: int, epochs: int, cores: int) -> tuple[float, float]:
    """The wall time of a sweep over seeds in a new folder, and the sum of its `fit_seconds`."""
    overrides = [f"seed=range({runs})", f"trainer.max_epochs={epochs}", f"hydra.launcher.n_jobs={cores}"]
    environment = {name: value for name, value in os.environ.items() if name != "MLFLOW_TRACKING_URI"}
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "deep_kernel_hedging.cli", "train", "-m", *overrides]
        started = time.perf_counter()
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        swept = time.perf_counter() - started
        if done.returncode:
            raise SystemExit(f"The sweep failed:\n{done.stderr}")
        files = Path(folder).glob("multirun/*/*/*/metrics.json")
        return swept, sum(json.loads(file.read_text())["fit_seconds"] for file in files)


def _cost(n_train: int, epochs: int) -> tuple[float, float]:
    """Seconds of the fit, and the megabytes by which simulating and fitting raise the process's peak."""
    compiled_fit(*build("deep_kernel", n_train=32), epochs=1)
    before = psutil.Process().memory_info().rss
    seconds = compiled_fit(*build("deep_kernel", n_train=n_train), epochs)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return seconds, (peak - before) / 2**20


def scaling(options: argparse.Namespace) -> None:
    costs = []
    for n_train in (options.paths, 10 * options.paths):
        with _pool(1) as pool:  # a new process has its own peak
            costs.append(pool.submit(_cost, n_train, options.epochs).result())
        print(f"{n_train:,} paths: {costs[-1][0]:.2f} s, {costs[-1][1]:.0f} MB", flush=True)
    print(
        f"Ten times the paths: time x{costs[1][0] / costs[0][0]:.1f}, memory x{costs[1][1] / costs[0][1]:.1f}"
    )


def _pool(workers: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), initializer=fused.warm_up)


def main() -> None:
    parts = {"fits": fits, "sweep": sweep, "overhead": overhead, "scaling": scaling}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(parts)}; all by default")
    parser.add_argument("--cases", nargs="+", choices=CASES, default=list(CASES), help="of fits")
    parser.add_argument("--repeats", type=int, default=1, help="of each fit; the median counts")
    parser.add_argument("--epochs", type=int, default=100)
    parser.add_argument(
        "--runs", type=int, default=20, help="of the sweep; overhead takes three times as many"
    )
    parser.add_argument("--cores", type=int, default=joblib.cpu_count(), help="of the sweep")
    parser.add_argument("--paths", type=int, default=5000, help="the smaller training set of scaling")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}; choose from {', '.join(parts)}")
    os.environ["OMP_NUM_THREADS"] = "1"
    torch.set_num_threads(1)
    fused.warm_up()
    for name in options.parts or parts:
        parts[name](options)


if __name__ == "__main__":
    main()
