"""What a run is: its labels, its name, and the digests that tell whether two runs are the same."""

import hashlib
import json
import subprocess
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from omegaconf import OmegaConf

from deep_kernel_hedging.data.base import HedgingData, digest
from deep_kernel_hedging.experiments.config.composition import CONF, GROUPS, STORED, flatten, settings

PACKAGE = Path(__file__).parents[2]
# Keys that cannot change a number. A file counts by its prices, through the data's fingerprint.
COSMETIC = (
    "rerun",
    "tracking.",
    "trainer.enable_progress_bar",
    "data.file",
    "data.pool",
    "histories",
    "data.implied_file",
    "data.underlying_file",
    "optimized_metric",
    "trained",
    "ckpt_path",
)
WITHIN_GROUP = ("seed", "test_curve_every", "logger")


@dataclass(frozen=True)
class Identity:
    key: str  # equal for runs with the same config, data and code
    group: str  # equal for runs that differ by seed alone
    data: str
    code: str


def identify(config: Mapping[str, Any], data: HedgingData, inherited: str = "") -> Identity:
    """`inherited` is the hedger's: an earlier run that it draws on counts by its weights too."""
    flat = {
        key: float(value) if type(value) is int else value  # 1 and 1.0 are one setting
        for key, value in flatten(config).items()
        if not key.startswith(COSMETIC)
    }
    code = code_digest(
        [
            str(value)
            for key, value in flat.items()
            if key.endswith("_target_") and not key.startswith("logger.")
        ]
    )
    shared = {key: value for key, value in flat.items() if key.partition(".")[0] not in WITHIN_GROUP}
    group = digest([json.dumps(shared, sort_keys=True), data.source(), code, inherited])
    return Identity(run_key(group, config), group, data.fingerprint(), code)


def run_key(group: str, config: Mapping[str, Any]) -> str:
    return digest([group, *(config[key] for key in WITHIN_GROUP)])


def code_digest(targets: Sequence[str]) -> str:
    """Of this package, the libraries that compute, and the modules of the user's own `_target_`s."""
    modules = {target.rpartition(".")[0] for target in targets if not target.startswith(f"{PACKAGE.name}.")}
    files = [getattr(sys.modules.get(name), "__file__", None) for name in sorted(modules)]
    return digest([_package_digest(), *(Path(file).read_bytes() for file in files if file)])


@cache
def _package_digest() -> str:
    state = hashlib.sha256(json.dumps(versions()).encode())
    for file in sorted(PACKAGE.rglob("*.py")):
        if file.relative_to(PACKAGE).parts[0] not in ("report", "cli", "conf"):  # these change no number
            state.update(file.read_bytes())
    return state.hexdigest()


@cache
def versions() -> dict[str, str]:
    return {name: version(name) for name in ("deep-kernel-hedging", "torch", "lightning", "numpy", "numba")}


@cache
def git_commit() -> str | None:
    """The checkout's commit, with "-dirty" if it has changes; None for an installed package."""
    if not (CONF.parent / ".git").exists():
        return None
    command = ["git", "-C", str(CONF.parent), "describe", "--always", "--dirty", "--abbrev=40", "--exclude=*"]
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return None


def labels(config: Mapping[str, Any], choices: Mapping[str, str | None]) -> dict[str, str]:
    """The short name of each choice."""
    choices = {group: option.removeprefix(STORED) for group, option in choices.items() if option}
    names = {group: str(choices.get(group)) for group in GROUPS}
    named, steps = CONF / "maturity" / f"{names['maturity']}.yaml", config["maturity"]["steps"]
    if named.is_file() and OmegaConf.load(named).steps != steps:
        names["maturity"] = f"{steps} steps"
    return names | {group: str(choices[group]) for group in ("experiment", "debug") if choices.get(group)}


def run_name(model: str, overrides: Sequence[str], varying: Sequence[str]) -> str:
    """Such as "deep_kernel cvar 1m seed=2": the model, what differs in the sweep, other overrides."""
    given = settings(overrides)
    words = [model]
    for key in sorted(given, key=lambda key: key not in varying):
        if key.endswith("file"):
            words.append(Path(given[key]).name)
        elif key == "data.pool":
            words += ["pooled"] if given[key] not in ("null", "[]") else []
        elif key == "trained":
            words.append(f"test of {Path(given[key]).name}")
        elif key != "model" and not key.startswith(COSMETIC):
            bare = key in ("loss", "data", "maturity", "payoff", "features", "experiment")
            words.append(given[key] if bare else f"{key.removeprefix('data.')}={given[key]}")
    return " ".join(words)[:250]
