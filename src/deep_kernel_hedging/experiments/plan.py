"""Every run of a command, checked before any of them starts."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from omegaconf import DictConfig

from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.experiments import identity
from deep_kernel_hedging.experiments.assembly import assemble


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


def check_writable(folder: Path) -> None:
    """Without making `folder`, so that a refused command leaves nothing behind."""
    nearest = next(one for one in (folder.absolute(), *folder.absolute().parents) if os.path.lexists(one))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(
            f"{folder} cannot be written, because {nearest} is not a writable folder. "
            "Run from another folder, or set hydra.run.dir (hydra.sweep.dir with -m) and MLFLOW_TRACKING_URI."
        )
