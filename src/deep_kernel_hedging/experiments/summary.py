"""The tables that end a command."""

import statistics
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from deep_kernel_hedging.experiments.identity import settings
from deep_kernel_hedging.experiments.run import Finished
from deep_kernel_hedging.experiments.sweep import Sweep
from deep_kernel_hedging.text_table import text_table

COLUMNS = {"MSE": "mse", "MAE": "mae", "q95": "q95", "CVaR95": "cvar95"}
COST_COLUMNS = {"turnover": "turnover", "cost": "cost"}


def run_summary(run: Finished) -> str:
    params, metrics = run.params, run.metrics
    columns = _columns([metrics])
    rows = [
        [name, *(f"{metrics[f'{prefix}/{key}']:.3e}" for key in columns.values()), f"{metrics[v0]:.5f}"]
        for name, prefix, v0 in ((params["model"], "test", "v0"), ("Black-Scholes", "bs", "bs/v0"))
        if v0 in metrics
    ]
    choices = ", ".join(params[group] for group in ("data", "maturity", "payoff", "loss", "features"))
    lines = [
        f"{choices}; {metrics['n_train']:,} training and {metrics['n_test']:,} test paths",
        "",
        text_table(["", *columns, "v0"], rows),
        "",
    ]
    if "diff/mse" in metrics and params["model"] != "bs":
        name, key = ("MSE", "diff/mse") if params["loss"] == "quadratic" else ("CVaR95", "diff/cvar95")
        interval = f"{metrics[f'{key}_low']:.2e} to {metrics[f'{key}_high']:.2e}"
        lines.append(f"{name} less Black-Scholes': {metrics[key]:.2e} (95% interval {interval})")
    if "indifference_price" in metrics:
        lines.append(f"Indifference price: {metrics['indifference_price']:.5f}")
    engine = "" if run.tags["dkh.engine"] == "none" else f", {run.tags['dkh.engine']}"
    lines.append(f"v0 rule: {params['v0_rule']}. Fit: {metrics['fit_seconds']:.1f} s{engine}.")
    return "\n".join(lines)


def sweep_summary(sweep: Sweep) -> str:
    """One row for each set of runs that differ by seed alone."""
    keys = [key for key in sweep.runner.varying if key != "seed"]
    groups: dict[str, list[Any]] = defaultdict(list)
    named = {}
    for planned in sweep.planned:
        if run := sweep.finished.get(sweep.slot(planned)):
            groups[planned.group].append(run)
            named[planned.group] = run.data.params | settings(planned.overrides)
    if not groups:
        return "No run finished."
    keys = keys or ["model"]
    every = [run.data.metrics for runs in groups.values() for run in runs]
    columns = {name: f"test/{key}" for name, key in _columns(every).items()}
    optional = {
        "price": "indifference_price",
        "val MSE": "val/mse",
        "BS MSE": "bs/mse",
        "BS CVaR95": "bs/cvar95",
    }
    columns |= {name: key for name, key in optional.items() if any(key in metrics for metrics in every)}
    rows = []
    for group, runs in groups.items():
        by_seed = {run.data.params["seed"]: run.data.metrics for run in runs}.values()
        cells = [_mean_and_deviation([one[key] for one in by_seed if key in one]) for key in columns.values()]
        rows.append([*(named[group].get(key, "") for key in (*keys, "v0_rule")), str(len(by_seed)), *cells])
    table = text_table([*keys, "v0 rule", "seeds", *columns], rows)
    return f"Test results: mean (standard deviation) over the seeds\n\n{table}"


def _columns(every: Sequence[Mapping[str, float]]) -> dict[str, str]:
    return COLUMNS | (COST_COLUMNS if any(metrics.get("test/cost") for metrics in every) else {})


def _mean_and_deviation(values: Sequence[float]) -> str:
    if not values:
        return ""
    deviation = f" ({statistics.stdev(values):.1e})" if len(set(values)) > 1 else ""
    return f"{statistics.fmean(values):.3e}{deviation}"
