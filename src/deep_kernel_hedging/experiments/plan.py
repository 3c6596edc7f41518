"""Every run of a command, checked before any of them starts."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, cast

from hydra._internal.hydra import Hydra
from omegaconf import DictConfig

from deep_kernel_hedging.errors import InputError, check_number
from deep_kernel_hedging.experiments import identity, tracking
from deep_kernel_hedging.experiments.assembly import assemble
from deep_kernel_hedging.experiments.composition import SweepLoader, explained
from deep_kernel_hedging.experiments.store import Store
from deep_kernel_hedging.progress import progress_bar


@dataclass(frozen=True)
class Planned:
    overrides: list[str]
    key: str
    group: str
    experiment: str
    rerun: bool


def plan(composed: DictConfig, overrides: Sequence[str]) -> Planned:
    """Builds all that the run needs, so any download happens here, once."""
    config = identity.resolve(composed)
    for key, value in (("rerun", config["rerun"]), ("tracking.pictures", config["tracking"]["pictures"])):
        if not isinstance(value, bool):
            raise InputError(f"{key} must be true or false; got {value!r}.")
    experiment = config["tracking"]["experiment"]
    if not isinstance(experiment, str | int | float) or not 0 < len(str(experiment)) <= 200:
        raise InputError(f"tracking.experiment must be a name of 1 to 200 characters; got {experiment!r}.")
    parts = assemble(config, Path(), progress=False)
    same = identity.identify(config, parts.data, parts.hedger.inherited)
    return Planned(list(overrides), same.key, same.group, str(experiment), config["rerun"])


def plan_sweep(hydra: Hydra, config: DictConfig, grid: Sequence[list[str]]) -> list[Planned]:
    """Each distinct run of `grid`, once."""
    loader, checked = cast(SweepLoader, hydra.config_loader), dict[Any, Planned]()
    planned: dict[Any, Planned] = {}
    with progress_bar("Checking", len(grid), "run", show=len(grid) > 100) as bar:
        for overrides in grid:
            with explained(hydra, config.hydra.job.config_name, overrides):
                composed = loader.borrow(config, overrides)
                if "study" in composed:
                    raise InputError("A study is one job. Run its experiment alone, and without -m.")
                # Unless a value refers to the seed, another seed needs no check.
                plain = identity.resolve(composed)
                but_seed = repr(plain | {"seed": None})
                if but_seed not in checked:
                    checked[but_seed] = plan(composed, overrides)
            check_number("seed", plain["seed"], at_least=0, whole=True)
            first = checked[but_seed]
            one = replace(first, overrides=list(overrides), key=identity.run_key(first.group, plain))
            planned.setdefault((one.experiment, one.key), one)
            bar.update()
    return list(planned.values())


def open_experiments(store: Store, planned: Sequence[Planned]) -> dict[str, str]:
    """The id of each experiment by its name. Runs in them whose process has died are marked."""
    if store.file is not None:
        check_writable(store.file.parent)
        if store.exists and not os.access(store.file, os.W_OK):
            raise InputError(
                f"{store} is read-only. Change that, or name another store in MLFLOW_TRACKING_URI."
            )
    experiment_ids = {name: store.experiment_id(name) for name in {one.experiment for one in planned}}
    tracking.mark_dead_runs(store, list(experiment_ids.values()))
    return experiment_ids


def check_writable(folder: Path) -> None:
    """Without making `folder`, so that a refused command leaves nothing behind."""
    nearest = next(one for one in (folder.absolute(), *folder.absolute().parents) if os.path.lexists(one))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(
            f"{folder} cannot be written, because {nearest} is not a writable folder. "
            "Run from another folder, or set hydra.run.dir (hydra.sweep.dir with -m) and MLFLOW_TRACKING_URI."
        )
