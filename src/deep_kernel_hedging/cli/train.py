"""`dkh train`: the Hydra app. Names are checked first, and the slow imports come after."""

import argparse
import warnings
from collections.abc import Sequence
from pathlib import Path

from hydra._internal.hydra import Hydra
from hydra._internal.utils import get_args_parser
from hydra.types import RunMode

from deep_kernel_hedging.cli.signals import stoppable
from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.experiments import workers
from deep_kernel_hedging.experiments.composition import explained, grid, open_hydra, sweep_config
from deep_kernel_hedging.experiments.overrides import tidy
from deep_kernel_hedging.experiments.store import Store


def main(argv: Sequence[str]) -> int:
    parser = get_args_parser()
    parser.prog = "dkh train"
    args = parser.parse_intermixed_args(argv)
    if args.experimental_rerun:
        raise InputError(
            "--experimental-rerun loads a pickle. Repeat a run from the overrides in its run.json."
        )
    name = args.config_name or "config"
    overrides = args.overrides if args.shell_completion else [tidy(one) for one in args.overrides]
    workers.allow_own_modules(str(Path.cwd()))
    with open_hydra(args.config_dir, args.config_path) as hydra, explained(hydra, name, overrides):
        args.overrides = overrides
        if _show(hydra, name, parser, args):
            return 0
        with stoppable():
            return _train(hydra, name, overrides, args.multirun)


def _show(hydra: Hydra, name: str, parser: argparse.ArgumentParser, args: argparse.Namespace) -> bool:
    """Hydra's flags that only print."""
    if args.help:
        hydra.app_help(name, parser, args)
    elif args.hydra_help:
        hydra.hydra_help(name, parser, args)
    elif args.cfg:
        hydra.show_cfg(name, args.overrides, args.cfg, args.package, args.resolve)
    elif args.info:
        hydra.show_info(args.info, name, args.overrides)
    elif args.shell_completion:
        hydra.shell_completion(name, args.overrides)
    else:
        return False
    return True


def _train(hydra: Hydra, name: str, overrides: list[str], multirun: bool) -> int:
    store = Store()
    if not multirun and hydra.get_mode(name, overrides) != RunMode.MULTIRUN:
        config = hydra.compose_config(name, overrides, RunMode.RUN)
        config.hydra.mode = RunMode.RUN
        store.check()
        if "study" in config:
            from deep_kernel_hedging.experiments.random_features_study import run_study

            return run_study(config, store)
        from deep_kernel_hedging.experiments.commands import run_one

        return run_one(hydra, config, store)

    overrides = [*overrides, "hydra.mode=MULTIRUN"]
    runs = grid(hydra, name, overrides)
    config = sweep_config(hydra, name, overrides, runs[0])
    store.check()
    n_jobs = config.hydra.launcher.get("n_jobs")  # joblib's alone
    if n_jobs == 0:
        raise InputError("hydra.launcher.n_jobs must be a number of workers, or -1 for one on each core.")
    if n_jobs not in (None, 1):
        workers.start_early()
    if store.file and config.hydra.runtime.choices["hydra/launcher"] in ("ray", "submitit_slurm"):
        warnings.warn(
            f"Other machines cannot safely log to {store}. Set MLFLOW_TRACKING_URI to a shared server.",
            stacklevel=1,
        )
    from deep_kernel_hedging.experiments.commands import run_sweep

    return run_sweep(hydra, config, runs, store)
