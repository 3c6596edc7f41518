"""A signature that was stored without a `channel` is that of the variance.

On a history, a hedger with random features then had `scaling=0.5` unless it was given another.
"""

import re
import sys
from typing import Any

_SIGNATURE = "deep_kernel_hedging.features.signature.Signature"
_RANDOM_FEATURES = re.compile(
    r"deep_kernel_hedging\.(hedgers\.(kernel|deep_kernel|rfnn|ridge|exact_kernel|ensemble|feedback)"
    r"|experiments\.kernels)\.\w+"
)
_SIMULATED = "deep_kernel_hedging.data.simulated.SimulatedData"


def upgrade_spec(spec: dict[str, Any]) -> dict[str, Any]:
    """Of a saved hedger, in place."""
    problem = spec["arguments"].get("problem", {}).get("arguments", {})
    features = problem.get("task", {}).get("arguments", {}).get("features")
    if features and _derives(features["class"], _SIGNATURE) and "channel" not in features["arguments"]:
        features["arguments"]["channel"] = "variance"
        if not problem["common_start"] and _RANDOM_FEATURES.fullmatch(spec["class"].replace(":", ".")):
            recipe = spec["arguments"].get("recipe") or {
                "class": "deep_kernel_hedging.recipes.recipe:Recipe",
                "arguments": {"scaling": None, "v0": None},
            }
            if recipe["arguments"]["scaling"] is None:
                recipe["arguments"]["scaling"] = 0.5
            spec["arguments"]["recipe"] = recipe
    return spec


def missing_settings(flat: dict[str, Any]) -> dict[str, Any]:
    """What a stored config or an MLflow run's parameters, under dotted keys, leave unsaid."""
    if "features.channel" in flat or not _derives(str(flat.get("features._target_")), _SIGNATURE):
        return {}
    halved = (
        flat.get("scaling") in (None, "None")
        and flat.get("data._target_") != _SIMULATED
        and _RANDOM_FEATURES.fullmatch(str(flat.get("model._target_")))
    )
    return {"features.channel": "variance"} | ({"scaling": 0.5} if halved else {})


def _derives(name: str, base: str) -> bool:
    """By name, so that nothing is imported: a class of the user's counts once its module is."""
    module, _, attribute = name.replace(":", ".").rpartition(".")
    ancestors = getattr(getattr(sys.modules.get(module), attribute, None), "__mro__", ())
    return base in (f"{module}.{attribute}", *(f"{one.__module__}.{one.__name__}" for one in ancestors))
