"""Run records that lack today's tags and metrics."""

from collections.abc import Mapping

_FORMULAS = ("bs", "min_variance", "whalley_wilmott", "hull_white")
_IGNORED_BY_A_FORMULA = "compiled features objective optimizer policy scaling scheduler steps"


def missing_tags(params: Mapping[str, str], metrics: Mapping[str, float]) -> dict[str, str]:
    """What a run would say of itself today, as far as its parameters and metrics tell."""
    formula = params.get("model") in _FORMULAS
    metric = "indifference_price" if "indifference_price" in metrics else "mse"
    # Without a tag, the start of the next period must do for the last day of training.
    starts = (params.get(key, "None") for key in ("data.val_start", "data.test_start"))
    return {
        "dkh.metric": "cvar95" if params.get("loss.alpha") == "0.05" else metric,
        "dkh.formula": str(formula).lower(),
        "dkh.delta": str(params.get("model") == "bs").lower(),
        "dkh.ignored": _IGNORED_BY_A_FORMULA if formula else "",
        "dkh.quoted": str("payoff.min_days" in params).lower(),
        "dkh.bs_v0_rule": params.get("v0_rule", "unknown") if "v0._target_" in params else "reference",
        "dkh.trained_until": next((one for one in starts if one != "None"), ""),
    }


def missing_ratios(metrics: Mapping[str, float]) -> dict[str, float]:
    """The ratios to Black-Scholes that a run would log today, and has not."""
    return {
        f"ratio/{name}": metrics[f"test/{name}"] / metrics[f"bs/{name}"]
        for name in ("mse", "cvar95")
        if f"ratio/{name}" not in metrics
        and metrics.get(f"test/{name}", -1) >= 0 < metrics.get(f"bs/{name}", 0)
    }
