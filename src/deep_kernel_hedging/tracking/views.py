"""The saved view that the MLflow UI opens on: what varies, the headline metrics, and a few charts."""

import base64
import hashlib
import json
import re
import time
import zlib
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from typing import Any

from deep_kernel_hedging.compat.metrics import missing_ratios
from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.tracking.store import Store

TAG = "mlflow.sharedViewState."  # and the view's id, on the experiment
NAME = "Hedgers, the best first"
MOST_RUNS = 1000  # the newest, from which the view is made
MOST_FOLDED = 100  # groups, which is as many runs as the UI loads at first
# Parameters that follow from others, or that cannot change a result.
_IDLE = re.compile(
    r"seed|rerun|test_curve_every|optimized_metric|v0_rule|histories|(tracking|logger)\..*|.*_"
)
_FIRST = (
    "model",
    "loss",
    "data",
    "maturity",
    "payoff",
    "features",
    "data.file",
    "data.ticker",
    "data.test_year",
)
_RECORDED = re.compile(
    r"(test|bs|val|diff|ratio|train)/(mse|mae|q95|cvar95|turnover|cost)(_low|_high)?|.*/m.._position"
)
_ALSO_RECORDED = (
    "v0",
    "bs/v0",
    "bs/indifference_price",
    "n_train",
    "n_test",
    "val/loss",
    "train/lr",
    "train/seconds",
)
_BARS = ("ratio/mse", "ratio/cvar95", "fit_seconds")
_LINES = ("train/loss", "val/mse", "curve/test_mse")


@dataclass(frozen=True)
class _Column:
    kind: str  # "param" or "tag"
    key: str

    def of(self, run: Any) -> str | None:
        return (run.data.params if self.kind == "param" else run.data.tags).get(self.key)


def opening_page(store: Store) -> str:
    """The part of the UI's address that shows the experiment with the newest run, in a view made for it."""
    experiments = {one.experiment_id: one for one in store.experiments()}
    latest: list[Any] = []
    with store.client() as client:
        for condition in ("tags.`dkh.debug` = 'false'", "") if experiments else ():
            latest = latest or client.search_runs(list(experiments), condition, max_results=1)
    if not latest:
        return ""
    opened = experiments[latest[0].info.experiment_id]
    # Without the type, the UI shows its menus for language models.
    page = f"#/experiments/{opened.experiment_id}/runs?workflowType=machine_learning"
    views = {}
    with suppress(InputError):  # a store that may only be read
        for experiment in sorted(experiments.values(), key=lambda one: one is not opened):
            if experiment is opened or _has_newer_runs(store, experiment):
                views[experiment.experiment_id] = _save_view(store, experiment)
    if view := views.get(opened.experiment_id):
        return f"{page}&viewStateShareKey={view}"
    return page


def _place(experiment: Any) -> tuple[str, dict[str, Any]]:
    """The id of our view, and what it holds. One that the user has renamed or overwritten is theirs."""
    for number in count(1):
        view = "dkh" if number == 1 else f"dkh-{number}"
        if TAG + view not in experiment.tags:
            return view, {}
        with suppress(ValueError, KeyError, TypeError):
            if (saved := json.loads(experiment.tags[TAG + view]))["dkh"] == _seal(
                saved["name"], saved["state"]
            ):
                return view, saved
    raise AssertionError


def _seal(name: str, state: str) -> str:
    return hashlib.sha256(f"{name}{state}".encode()).hexdigest()[:12]


def _has_newer_runs(store: Store, experiment: Any) -> bool:
    since = int(_place(experiment)[1].get("updatedAt", 0))
    with store.client() as client:
        condition = f"tags.`dkh.group` != '' and attributes.end_time > {since}"
        return bool(client.search_runs([experiment.experiment_id], condition, max_results=1))


def _save_view(store: Store, experiment: Any) -> str | None:
    view, before = _place(experiment)
    runs: list[Any] = []
    for run in store.runs([experiment.experiment_id], "tags.`dkh.group` != ''"):
        if len(runs) < MOST_RUNS:
            runs.append(run)
        elif before:  # else this is the first visit, and every old run gets its ratios
            break
        _add_ratios(store, run)
    if not runs:
        return None
    state = "deflate;" + base64.b64encode(zlib.compress(json.dumps(view_state(runs)).encode())).decode()
    now = int(time.time() * 1000)
    saved = {"name": NAME, "createdAt": before.get("createdAt", now), "updatedAt": now, "state": state}
    with store.client() as client:
        client.set_experiment_tag(
            experiment.experiment_id, TAG + view, json.dumps(saved | {"dkh": _seal(NAME, state)})
        )
    return view


def _add_ratios(store: Store, run: Any) -> None:
    from mlflow.entities import Metric

    if ratios := missing_ratios(run.data.metrics):
        with store.client() as client:
            client.log_batch(
                run.info.run_id, [Metric(*one, run.info.start_time, 0) for one in ratios.items()]
            )
        run.data.metrics.update(ratios)


def view_state(runs: Sequence[Any]) -> dict[str, Any]:
    """In the form in which the UI saves a view."""
    metrics = {name for run in runs for name in run.data.metrics}
    headline = (
        ["cvar95", "mse"] if all("loss.alpha" in run.data.params for run in runs) else ["mse", "cvar95"]
    )
    wanted = [f"{prefix}/{name}" for prefix in ("ratio", "test") for name in headline]
    shown = [name for name in wanted if name in metrics] or wanted  # the first run may still be fitting
    shown += [name for name in ("val/mse", "indifference_price", "fit_seconds") if name in metrics]

    configurations = {run.data.tags["dkh.group"]: run for run in runs}
    telling = _telling(list(configurations.values()))
    grouped = len(configurations) < len(runs)
    groups = {
        ",".join(f"{one.kind}.{one.key}.{one.of(run) or 'null'}" for one in telling): False
        for run in sorted(
            configurations.values(), key=lambda run: run.data.metrics.get(shown[0], float("inf"))
        )
    }
    label = max(sum(len(f"{one.key}: {one.of(run)}, ") for one in telling) for run in configurations.values())
    # The date cannot be hidden. Narrow, it shows the run's state and leaves room for the ratio.
    widths = {
        "attributes.`Run Name`": min(max(7 * label + 150, 300), 440) if grouped else 260,
        "runDateAndNestInfo": 50,
    }
    figures = {f"metrics.`{name}`": max(110, 8 * len(name) + 45) for name in shown}
    settings = {f"{one.kind}s.`{one.key}`": max(110, 8 * len(one.key) + 45) for one in telling}
    settings |= {"params.`seed`": 80} if len({run.data.params.get("seed") for run in runs}) > 1 else {}
    # A group's row spells out its settings. Without groups, only two metrics stand before them.
    columns = figures | settings if grouped else dict(list(figures.items())[:2]) | settings | figures
    keys = [{"mode": one.kind, "groupByData": one.key} for one in telling]
    return {
        "orderByKey": f"metrics.`{shown[0]}`",
        "orderByAsc": True,
        "selectedColumns": list(columns),
        "columnOrder": [*widths, *columns],
        "columnWidths": widths | columns,
        "groupBy": {"aggregateFunction": "average", "groupByKeys": keys} if grouped else None,
        "groupsExpanded": dict(list(groups.items())[:MOST_FOLDED]) if len(groups) > 1 else {},
        "runsHiddenMode": "FIRST_10_RUNS",
        **_charts(metrics),
    }


def _telling(configurations: Sequence[Any]) -> list[_Column]:
    """The model, and few further columns that tell the configurations apart: first those that were typed."""
    typed = {
        override.lstrip("+~").partition("=")[0]
        for run in configurations
        for override in json.loads(run.data.tags.get("dkh.overrides", "[]"))
    }
    keys = {key for run in configurations for key in run.data.params if not _IDLE.fullmatch(key)}

    def rank(key: str) -> tuple[Any, ...]:
        return _FIRST.index(key) if key in _FIRST else len(_FIRST), key not in typed, "." in key, key

    candidates = [_Column("param", key) for key in sorted(keys | {"model"}, key=rank)]
    candidates += [_Column("tag", f"dkh.{name}") for name in ("code", "test_set", "group")]
    chosen: list[_Column] = []
    cells: dict[int, tuple[str | None, ...]] = defaultdict(tuple)
    for column in candidates:
        finer = {index: (*cells[index], column.of(run)) for index, run in enumerate(configurations)}
        if len(set(finer.values())) > len(set(cells.values())) or not chosen:
            chosen, cells = [*chosen, column], finer
    return chosen


def _charts(metrics: set[str]) -> dict[str, Any]:
    """The UI adds a chart for each metric that has none, so the other figures' are listed as deleted."""

    def chart(name: str, kind: str) -> dict[str, Any]:
        card = {"uuid": f"dkh-{name}", "type": kind, "metricKey": name, "metricSectionId": "dkh"}
        return card | {"deleted": name not in _BARS + _LINES, "isGenerated": False, "runsCountToCompare": 10}

    line = {"scaleType": "log", "xAxisKey": "step", "xAxisScaleType": "linear", "lineSmoothness": 0}
    line |= {"selectedXAxisMetricKey": "", "useGlobalXaxisKey": True, "useGlobalLineSmoothing": True}
    rest = {name for name in metrics if _RECORDED.fullmatch(name) or name in _ALSO_RECORDED}
    charts = [chart(name, "BAR") for name in (*_BARS, *sorted(rest - {*_BARS, *_LINES}))]
    charts += [chart(name, "LINE") | line for name in _LINES]
    section = {"uuid": "dkh", "name": "Hedgers", "display": True, "isReordered": True, "columns": 2}
    return {"compareRunCharts": charts, "compareRunSections": [section], "isAccordionReordered": True}
