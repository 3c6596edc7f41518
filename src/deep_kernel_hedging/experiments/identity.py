"""What a run is: its labels, its name, and the digests that tell whether two runs are the same."""

import hashlib
import json
import pkgutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import MissingMandatoryValue

from deep_kernel_hedging.compat.signatures import missing_settings
from deep_kernel_hedging.data.base import HedgingData, digest
from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.experiments.composition import CONF

PACKAGE = Path(__file__).parents[1]
GROUPS = (
    *("model", "loss", "data", "maturity", "payoff", "features"),
    *("frictions", "instruments", "v0", "policy", "objective"),
)
# Keys that cannot change a number. A file counts by its prices, through the data's fingerprint.
COSMETIC = ("rerun", "tracking.", "trainer.enable_progress_bar", "data.file", "data.implied_file")


@dataclass(frozen=True)
class Identity:
    key: str  # equal for runs with the same config, data and code
    group: str  # equal for runs that differ by seed alone
    data: str
    code: str


def resolve(config: DictConfig) -> dict[str, Any]:
    """The run's config as plain data."""
    try:
        values = {str(key): config[key] for key in config if key != "hydra"}
        plain: dict[str, Any] = {
            key: OmegaConf.to_container(value, resolve=True, throw_on_missing=True)
            if OmegaConf.is_config(value)
            else value
            for key, value in values.items()
        }
    except MissingMandatoryValue as error:
        raise InputError(f"{error.full_key} is needed. Add {error.full_key}=... to the command.") from error
    with suppress(ImportError, ValueError, KeyError, AttributeError, TypeError):
        pkgutil.resolve_name(plain["features"]["_target_"])
    if unsaid := missing_settings(flatten(plain)):
        stored = "features" not in (config.get("hydra") or HydraConfig.get()).runtime.choices
        plain["features"]["channel"] = "variance" if stored else "volatility"
        if stored and "scaling" in unsaid:
            plain["scaling"] = unsaid["scaling"]
    return plain


def flatten(config: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in config.items():
        flat |= flatten(value, f"{prefix}{key}.") if isinstance(value, Mapping) else {f"{prefix}{key}": value}
    return flat


def identify(config: Mapping[str, Any], data: HedgingData, inherited: str = "") -> Identity:
    """`inherited` is the hedger's: an earlier run that it draws on counts by its weights too."""
    flat = {
        key: float(value) if type(value) is int else value  # 1 and 1.0 are one setting
        for key, value in flatten(config).items()
        if not key.startswith(COSMETIC)
    }
    code = code_digest([str(value) for key, value in flat.items() if key.endswith("_target_")])
    shared = {key: value for key, value in flat.items() if key not in ("seed", "test_curve_every")}
    group = digest([json.dumps(shared, sort_keys=True), data.source(), code, inherited])
    return Identity(run_key(group, config), group, data.fingerprint(), code)


def run_key(group: str, config: Mapping[str, Any]) -> str:
    return digest([group, config["seed"], config["test_curve_every"]])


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
    names = {group: str(choices.get(group)) for group in GROUPS}
    named, steps = CONF / "maturity" / f"{names['maturity']}.yaml", config["maturity"]["steps"]
    if named.is_file() and OmegaConf.load(named).steps != steps:
        names["maturity"] = f"{steps} steps"
    return names | {group: str(choices[group]) for group in ("experiment", "debug") if choices.get(group)}


def settings(overrides: Sequence[str]) -> dict[str, str]:
    """Overrides as {key: value}."""
    pairs = (one.lstrip("+").partition("=") for one in overrides)
    return {key: value.strip("'\"") for key, _, value in pairs}


def run_name(model: str, overrides: Sequence[str], varying: Sequence[str]) -> str:
    """Such as "deep_kernel cvar 1m seed=2": the model, what differs in the sweep, other overrides."""
    given = settings(overrides)
    words = [model]
    for key in sorted(given, key=lambda key: key not in varying):
        if key.endswith("file"):
            words.append(Path(given[key]).name)
        elif key != "model" and not key.startswith(COSMETIC):
            bare = key in ("loss", "data", "maturity", "payoff", "features", "experiment")
            words.append(given[key] if bare else f"{key.removeprefix('data.')}={given[key]}")
    return " ".join(words)[:250]
