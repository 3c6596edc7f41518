"""Configs and MLflow parameters that lack today's keys."""

import pkgutil
import uuid
from contextlib import suppress
from typing import Any

from deep_kernel_hedging.compat.modules import MOVED, PACKAGE
from deep_kernel_hedging.compat.signatures import missing_settings

_LATER_KEYS: dict[str, Any] = {
    "scheduler": {},
    "logger": {},
    "ckpt_path": None,
    "trained": None,
    "optimized_metric": None,
}
_MEMBER_KEYS = [f"model.{name}" for name in ("width", "latent", "n_random", "gamma", "ridge")]
_HISTORY = "deep_kernel_hedging.data.sources.history_data"
# A copy of the first release's conf/ names its folders with it.
RESOLVERS = {"suffix": lambda: uuid.uuid4().hex[:4]}


def complete(config: dict[str, Any]) -> dict[str, Any]:
    """A config from a user's own files, with the keys that a stored one must have."""
    if _unsaid(config):
        config["features"]["channel"] = "volatility"
    if _lacks_calendar(config):
        config["data"]["calendar"] = None
    return config | {key: value for key, value in _LATER_KEYS.items() if key not in config}


def upgrade_stored(config: dict[str, Any]) -> dict[str, Any]:
    """A run's `config.yaml`."""
    if unsaid := _unsaid(config):
        config["features"]["channel"] = unsaid.pop("features.channel")
    if _lacks_calendar(config):  # Each row was a trading day.
        config["data"] |= {"calendar": "rows", "pool": None}
        if config["data"].get("days_per_year") == 252:
            config["data"]["days_per_year"] = None
    return _renamed(config | unsaid)


def upgrade_params(params: dict[str, str]) -> dict[str, str]:
    """An MLflow run's parameters, as the same run would log them today."""
    params = params | {key: str(value) for key, value in missing_settings(params).items()}
    if params.get("optimizer._target_") == "deep_kernel_hedging.recipes.optimizer.Optimizer":
        params["optimizer._target_"] = "torch.optim.AdamW"
    if "data.calendar" not in params and params.get("data.days_per_year") == "252":
        params["data.days_per_year"] = "None"
    if params.get("data._target_") == _HISTORY:
        params.setdefault("data.pool", "None")
    if "model.members" in params:
        params.setdefault("model.delta_share", "0.0")
    if "model.members" in params and "model.member._target_" not in params:
        params |= {key.replace(".", ".member."): params.pop(key) for key in _MEMBER_KEYS if key in params}
    return _renamed(params)


def as_resumed(then: dict[str, Any], now: dict[str, Any]) -> dict[str, Any]:
    """A checkpoint's flat spec. The command that gave `v0=paper` gives `v0=auto` `now`, and the same fit."""
    paper = [
        key for key in then if key.endswith(".v0") and str(now.get(f"{key}.class")).endswith(":AutoCapital")
    ]
    return {key: one for key, one in then.items() if key not in paper} | {
        f"{key}.class": now[f"{key}.class"] for key in paper
    }


def _renamed(value: Any, key: str = "") -> Any:
    """A config or parameters, with each `_target_` under the name that its module has today."""
    if isinstance(value, dict):
        return {name: _renamed(item, str(name)) for name, item in value.items()}
    if key.endswith("_target_") and str(value).startswith(f"{PACKAGE}."):
        module, _, name = value.removeprefix(f"{PACKAGE}.").rpartition(".")
        return f"{PACKAGE}.{MOVED[module]}.{name}" if module in MOVED else value
    return value


def _lacks_calendar(config: dict[str, Any]) -> bool:
    data = config.get("data")
    return isinstance(data, dict) and data.get("_target_") == _HISTORY and "calendar" not in data


def _unsaid(config: dict[str, Any]) -> dict[str, Any]:
    groups = {
        name: config[name] for name in ("features", "data", "model") if isinstance(config.get(name), dict)
    }
    flat = {f"{name}.{key}": value for name, group in groups.items() for key, value in group.items()}
    if not (target := str(flat.get("features._target_"))).startswith("deep_kernel_hedging."):
        with suppress(ImportError, ValueError, AttributeError):
            pkgutil.resolve_name(target)  # it may derive from the signature
    return missing_settings(flat | {"scaling": config.get("scaling")})
