"""Runs that lack today's metrics."""

from collections.abc import Mapping


def missing_ratios(metrics: Mapping[str, float]) -> dict[str, float]:
    """The ratios to Black-Scholes that a run would log today, and has not."""
    return {
        f"ratio/{name}": metrics[f"test/{name}"] / metrics[f"bs/{name}"]
        for name in ("mse", "cvar95")
        if f"ratio/{name}" not in metrics and f"test/{name}" in metrics and metrics.get(f"bs/{name}", 0) > 0
    }
