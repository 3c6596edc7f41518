"""From a resolved config to the objects of one run. Building them checks every value, quickly."""

import inspect
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hydra._internal.utils import _locate
from lightning import Trainer

from deep_kernel_hedging.data.base import HedgingData
from deep_kernel_hedging.errors import ArgumentError, InputError, check_number
from deep_kernel_hedging.hedgers.base import Hedger
from deep_kernel_hedging.problem import Task
from deep_kernel_hedging.recipes.recipe import Recipe
from deep_kernel_hedging.training.callbacks import Curves, EarlyStopping

Config = dict[str, Any]


@dataclass(frozen=True)
class Assembly:
    data: HedgingData
    hedger: Hedger
    trainer: Trainer
    curves: Curves


def assemble(config: Config, folder: Path, *, progress: bool = True) -> Assembly:
    data = build_data(config)
    hedger = build_hedger(config, data)
    check_number("test_curve_every", config["test_curve_every"], at_least=0, whole=True)
    curves = Curves(config["test_curve_every"])
    callbacks = [curves, *(build(config, f"callbacks.{name}") for name in config["callbacks"])]
    if config["patience"] is not None:
        callbacks.append(EarlyStopping(config["patience"]))
        EarlyStopping.check(data.sizes["val"])
    options = {"default_root_dir": config["trainer"].get("default_root_dir", folder)}
    if not progress:
        options["enable_progress_bar"] = False
    return Assembly(data, hedger, build(config, "trainer", callbacks=callbacks, **options), curves)


def build_hedger(config: Config, data: HedgingData) -> Hedger:
    parts = {name: build(config, name) for name in ("loss", "policy", "objective", "optimizer")}
    v0 = build(config, "v0") if config["v0"] else None
    recipe = Recipe(**parts, v0=v0, **{key: config[key] for key in ("scaling", "seed", "compiled")})
    hedger = build(config, "model", data.problem, recipe)
    hedger.check(data)
    return hedger


def build_data(config: Config) -> HedgingData:
    check_number("seed", config["seed"], at_least=0, whole=True)
    parts = {name: build(config, name) for name in ("payoff", "features", "frictions")}
    instruments = tuple(build(config, f"instruments.{name}") for name in config["instruments"])
    try:
        task = Task(config["maturity"]["steps"], instruments=instruments, **parts)
    except ArgumentError as error:
        raise InputError(f"maturity.{error}") from error
    return build(config, "data", task=task, seed=config["seed"])


def build(config: Config, key: str, *first: Any, **more: Any) -> Any:
    """Call the `_target_` at `key`. Unlike with Hydra's `instantiate`, a mistake names its key."""
    node: Any = config
    for part in key.split("."):
        node = node[part]
    if not isinstance(node, dict) or "_target_" not in node:
        raise InputError(f"{key} must have a _target_; got {node!r}.")
    try:
        target = _locate(node["_target_"])
    except (ImportError, ValueError) as error:
        raise InputError(f"{key}._target_ cannot be imported. {' '.join(str(error).split())}") from error
    arguments = {
        name: build(config, f"{key}.{name}") if isinstance(value, dict) and "_target_" in value else value
        for name, value in node.items()
        if name != "_target_"
    } | more
    try:
        inspect.signature(target).bind(*first, **arguments)
        return target(*first, **arguments)
    except ArgumentError as error:
        if error.name in node:
            raise InputError(f"{key}.{error}") from error
        raise
    except TypeError as error:
        if match := re.search(r"unexpected keyword argument '(\w+)'", str(error)):
            raise InputError(f"{key}.{match[1]} is not a setting of this {key}. Leave it out.") from error
        raise
