"""The tables that end a command."""

import json
import os
import statistics
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from deep_kernel_hedging.text_table import text_table
from deep_kernel_hedging.tracking.store import Store

COLUMNS = {"MSE": "mse", "MAE": "mae", "q95": "q95", "CVaR95": "cvar95"}
COST_COLUMNS = {"turnover": "turnover", "cost": "cost"}


def run_summary(folder: Path, store: Store) -> str:
    record, metrics = (json.loads((folder / name).read_text()) for name in ("run.json", "metrics.json"))
    params, engine = record["params"], record["tags"]["dkh.engine"]
    columns = _columns([metrics])
    rows = [
        [name, *(f"{metrics[f'{prefix}/{key}']:.3e}" for key in columns.values()), f"{metrics[v0]:.5f}"]
        for name, prefix, v0 in ((params["model"], "test", "v0"), ("Black-Scholes", "bs", "bs/v0"))
        if v0 in metrics
    ]
    choices = ", ".join(params[group] for group in ("data", "maturity", "payoff", "loss", "features"))
    lines = [
        "",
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
    fit = f"Fit: {metrics['fit_seconds']:.1f} s{'' if engine == 'none' else f', {engine}'}"
    lines.append(f"v0 rule: {params['v0_rule']}. {'Tested as it was saved' if params['trained'] else fit}.")
    return "\n".join([*lines, "", whereabouts(folder, f"MLflow: run {record['mlflow_id']}.", store)])


def whereabouts(folder: Path, mlflow: str, store: Store) -> str:
    shown = folder.relative_to(Path.cwd()) if folder.is_relative_to(Path.cwd()) else folder
    how = f"Open {store}" if store.is_server else f"Open it with: {os.environ.get('DKH_COMMAND', 'dkh')} ui"
    return f"Folder: {shown}\n{mlflow} {how}"


def sweep_summary(finished: Sequence[tuple[Any, dict[str, str]]], varying: Sequence[str]) -> str:
    """From MLflow's runs, each with its overrides: one row for each set that differs by seed alone."""
    keys = [key for key in varying if key != "seed"]
    groups: dict[str, list[Any]] = defaultdict(list)
    named = {}
    for run, given in finished:
        groups[run.data.tags["dkh.group"]].append(run)
        named[run.data.tags["dkh.group"]] = run.data.params | given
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
