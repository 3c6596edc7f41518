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
RATIO_COLUMNS = {"MSE / BS": "ratio/mse", "CVaR95 / BS": "ratio/cvar95"}


def run_summary(folder: Path, store: Store) -> str:
    record, metrics = (json.loads((folder / name).read_text()) for name in ("run.json", "metrics.json"))
    params, engine = record["params"], record["tags"]["dkh.engine"]
    columns = _columns([metrics])
    rows = [
        [name, *(f"{metrics[f'{prefix}/{key}']:.3e}" for key in columns.values()), f"{metrics[v0]:.5f}"]
        for name, prefix, v0 in ((params["model"], "test", "v0"), ("Black-Scholes", "bs", "bs/v0"))
        if v0 in metrics
    ]
    ratios = {name: key for name, key in RATIO_COLUMNS.items() if key in metrics}
    for row, values in zip(
        rows, ([metrics[key] for key in ratios.values()], [1] * len(ratios)), strict=False
    ):
        row += [f"{value:.3f}" for value in values]
    choices = ", ".join(params[group] for group in ("data", "maturity", "payoff", "loss", "features"))
    lines = [
        "",
        f"{choices}; {metrics['n_train']:,} training and {metrics['n_test']:,} test paths",
        "",
        text_table(["", *columns, "v0", *ratios], rows),
        "",
    ]
    if ratios and params["model"] != "bs":
        ends = (
            f"{name} {metrics[f'{key}_low']:.3f} to {metrics[f'{key}_high']:.3f}"
            for name, key in ratios.items()
        )
        lines.append(f"Below 1 is better than Black-Scholes. 95% intervals: {', '.join(ends)}.")
    lines += _calendars([record["tags"]])
    if "indifference_price" in metrics:
        lines.append(f"Indifference price: {metrics['indifference_price']:.5f}")
    fit = f"Fit: {metrics['fit_seconds']:.1f} s{'' if engine == 'none' else f', {engine}'}"
    lines.append(f"v0 rule: {params['v0_rule']}. {'Tested as it was saved' if params['trained'] else fit}.")
    return "\n".join([*lines, "", whereabouts(folder, f"MLflow: run {record['mlflow_id']}.", store)])


def whereabouts(folder: Path, mlflow: str, store: Store) -> str:
    shown = folder.relative_to(Path.cwd()) if folder.is_relative_to(Path.cwd()) else folder
    how = f"Open it with: {os.environ.get('DKH_COMMAND', 'dkh')} ui"
    return f"Folder: {shown}\n{mlflow} {how}{f' (on {store})' if store.is_server else ''}"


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
    columns = {name: key for name, key in RATIO_COLUMNS.items() if any(key in metrics for metrics in every)}
    columns |= {name: f"test/{key}" for name, key in _columns(every).items()}
    optional = {"price": "indifference_price", "val MSE": "val/mse"}
    columns |= {name: key for name, key in optional.items() if any(key in metrics for metrics in every)}
    rows = []
    for group, runs in groups.items():
        by_seed = {run.data.params["seed"]: run.data.metrics for run in runs}.values()
        cells = [_cell(key, [one[key] for one in by_seed if key in one]) for key in columns.values()]
        rows.append([*(named[group].get(key, "") for key in (*keys, "v0_rule")), str(len(by_seed)), *cells])
    table = text_table([*keys, "v0 rule", "seeds", *columns], rows)
    table = "\n".join([table, *_calendars([run.data.tags for run, _ in finished])])
    return f"Test results: mean (standard deviation) over the seeds. BS is Black-Scholes.\n\n{table}"


def _calendars(all_tags: Sequence[Mapping[str, str]]) -> list[str]:
    found = dict.fromkeys(tags["dkh.calendar"] for tags in all_tags if "dkh.calendar" in tags)
    return [f"Calendar: {one}" for one in found]


def _columns(every: Sequence[Mapping[str, float]]) -> dict[str, str]:
    return COLUMNS | (COST_COLUMNS if any(metrics.get("test/cost") for metrics in every) else {})


def _cell(key: str, values: Sequence[float]) -> str:
    if not values:
        return ""
    mean, spread = (".3f", ".3f") if key in RATIO_COLUMNS.values() else (".3e", ".1e")
    deviation = f" ({statistics.stdev(values):{spread}})" if len(set(values)) > 1 else ""
    return f"{statistics.fmean(values):{mean}}{deviation}"
