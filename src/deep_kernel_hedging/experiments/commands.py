"""What `dkh train` does with a composed config: one run, or a sweep."""

import os
import sys
import uuid
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from hydra._internal.callbacks import Callbacks
from hydra._internal.hydra import Hydra
from hydra.core.plugins import Plugins
from hydra.core.utils import run_job
from hydra.types import HydraContext
from omegaconf import DictConfig, OmegaConf, open_dict

from deep_kernel_hedging.experiments import summary, workers
from deep_kernel_hedging.experiments.identity import settings
from deep_kernel_hedging.experiments.plan import Planned, check_writable, open_experiments, plan, plan_sweep
from deep_kernel_hedging.experiments.run import Runner
from deep_kernel_hedging.experiments.store import Store
from deep_kernel_hedging.experiments.sweep import Sweep


def run_one(hydra: Hydra, config: DictConfig, store: Store) -> int:
    check_writable(Path(config.hydra.run.dir))
    runner = _runner(store, [plan(config, [])], in_sweep=False)
    context = HydraContext(hydra.config_loader, Callbacks(config))
    context.callbacks.on_run_start(config=config, config_name=config.hydra.job.config_name)
    returned = run_job(runner, config, "hydra.run.dir", None, context, configure_logging=False)
    context.callbacks.on_run_end(config=config, config_name=config.hydra.job.config_name, job_return=returned)
    if isinstance(returned._return_value, BaseException):
        raise returned._return_value
    run = returned.return_value
    print(f"\n{summary.run_summary(run)}\n")
    print(f"Folder: {_shown(run.folder)}\nMLflow: run {run.id}. {_how_to_open(store)}")
    return 0


def run_sweep(hydra: Hydra, config: DictConfig, grid: Sequence[list[str]], store: Store) -> int:
    folder = Path(config.hydra.sweep.dir).absolute()
    check_writable(folder)
    config.hydra.sweep.dir = str(folder)
    planned = plan_sweep(hydra, config, grid)
    runner = _runner(store, planned, in_sweep=True)
    context = HydraContext(hydra.config_loader, Callbacks(config))
    if (ray := OmegaConf.select(config, "hydra.launcher.ray.init")) is not None:
        with open_dict(ray):  # the launcher would fill in a size, which a running cluster refuses
            ray.setdefault("object_store_memory", None)
    launcher = Plugins.instance().instantiate_launcher(
        hydra_context=context, task_function=runner, config=config
    )
    sweep = Sweep(planned, runner, launcher)
    folder.mkdir(parents=True, exist_ok=True)
    OmegaConf.save(config, folder / "multirun.yaml")
    context.callbacks.on_multirun_start(config=config, config_name=config.hydra.job.config_name)
    try:
        sweep.run(progress=config.trainer.get("enable_progress_bar", True))
    except BaseException:
        workers.stop_all()
        with suppress(Exception):
            sweep.mark_dead()
        print("The sweep stopped. The same command goes on where it was.", file=sys.stderr)
        raise
    workers.stop_all()
    context.callbacks.on_multirun_end(config=config, config_name=config.hydra.job.config_name)

    print(f"\n{summary.sweep_summary(sweep)}\n")
    skipped = (
        f", {sweep.skipped} of them earlier and skipped (rerun=true repeats them)" if sweep.skipped else ""
    )
    print(f"{len(sweep.finished)} of {len(planned)} runs finished{skipped}.")
    print(f"Folder: {_shown(folder)}\nMLflow has the runs. {_how_to_open(store)}")
    for one in sweep.planned:
        if sweep.slot(one) in sweep.failures:
            overrides = " ".join(override.removeprefix("++") for override in one.overrides)
            print(f"Failed: {overrides}\n  {sweep.failures[sweep.slot(one)]}", file=sys.stderr)
    return 1 if sweep.failures else 0


def _runner(store: Store, planned: Sequence[Planned], *, in_sweep: bool) -> Runner:
    experiment_ids = open_experiments(store, planned)
    given = [settings(one.overrides) for one in planned]
    keys = dict.fromkeys(key for one in given for key in one)
    varying = tuple(key for key in keys if len({one.get(key) for one in given}) > 1)
    return Runner(store, experiment_ids, uuid.uuid4().hex, in_sweep, varying)


def _shown(folder: Path) -> Path:
    return folder.relative_to(Path.cwd()) if folder.is_relative_to(Path.cwd()) else folder


def _how_to_open(store: Store) -> str:
    return f"Open {store}" if store.is_server else f"Open it with: {os.environ.get('DKH_COMMAND', 'dkh')} ui"
