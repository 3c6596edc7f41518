import csv
from pathlib import Path

import numpy as np
import pytest


def marks(lines):
    return {line["hedger"]: (line["lowest"] == "True", line["winner"] == "True") for line in lines}


def test_a_winner_needs_every_paired_interval_to_exclude_zero(log_run, report):
    log_run("model=deep", scale=1.01)  # worse on every path, by far less than either's own interval
    log_run()
    lines = report()
    assert marks(lines) == {"deep_kernel": (True, True), "deep": (False, False)}
    assert all(
        float(one["low"]) < float(other["mean"]) < float(one["high"]) for one in lines for other in lines
    )
    with Path("report/differences.csv").open() as file:
        pairs = {(one["hedger"], one["less"], one["metric"]): one for one in csv.DictReader(file)}
    assert float(pairs["deep_kernel", "bs", "mse"]["difference"]) == pytest.approx(
        -3 * np.mean(log_run.noise**2)
    )

    log_run("model=kernel", scale=1.01, errors=log_run.noise[::-1])  # as bad, but on other paths
    assert marks(report())["deep_kernel"] == (True, False)


def test_overlapping_windows_get_wider_intervals_and_few_of_them_no_winner(log_run, report):
    errors = np.repeat(log_run.noise[:30], 20)
    log_run("maturity=20d", errors=errors)
    log_run("maturity=20d", errors=errors, tags={"dkh.overlapping": "true", "dkh.test_set": "windows"})
    log_run("maturity=20d", errors=errors[:99], tags={"dkh.overlapping": "true", "dkh.test_set": "year"})
    lines = {line["test_set"]: line for line in report(metric="mae")}
    width = {name: float(line["high"]) - float(line["low"]) for name, line in lines.items()}
    assert width["windows"] > 2.5 * width["paths"]
    assert [lines[name]["winner"] for name in ("paths", "windows", "year")] == ["True", "True", "False"]
    assert len({line["table"] for line in lines.values()}) == 3


def test_other_problems_and_sizes_are_no_rivals(log_run, report):
    others = ("loss=cvar", "data.n_train=250", "frictions.cost=0.01", "payoff.strike=1.1")
    for index, override in enumerate(("model=deep", *others)):
        log_run(override, scale=1 + index / 10)
    lines = report()
    assert len({(line["section"], line["table"]) for line in lines}) == 5
    assert all(line["winner"] == "True" for line in lines)


def test_another_rule_for_v0_is_shown_and_prevents_a_winner(log_run, report):
    log_run()
    log_run("model=bs", scale=2, params={"v0_rule": "reference"})
    assert marks(report())["deep_kernel"] == (True, True)
    log_run("v0=state", scale=0.5, params={"v0_rule": "state"})
    lines = report()
    assert {line["v0_rule"] for line in lines} == {"learned", "reference", "state"}
    assert marks(lines)["deep_kernel, v0=state"] == (True, False)


def test_labels_name_whatever_differs(log_run, report):
    log_run(tags={"dkh.code": "aaaaaaaa"})
    log_run(tags={"dkh.code": "bbbbbbbb"})
    log_run("model=deep", tags={"dkh.data": "cccccccc"})
    log_run("model=deep", tags={"dkh.data": "dddddddd"})
    log_run("experiment=paper_heston", "features=signature", "optimizer.lr=0.01")
    for width in (1, 2):
        log_run(params={"model": "mine", "model._target_": "mine.Hedger", "model.width": width})
    assert {line["hedger"] for line in report()} == {
        *("deep_kernel, code aaaaaa", "deep_kernel, code bbbbbb", "deep, data cccccc", "deep, data dddddd"),
        *("deep_kernel, features=signature, optimizer.lr=0.01", "mine, model.width=1", "mine, model.width=2"),
    }


def test_a_preset_stands_for_its_settings(log_run, report):
    log_run("experiment=costs", "model.width=8")
    [line] = report()
    assert line["hedger"] == "deep_kernel, experiment=costs, model.width=8"
    assert "frictions=proportional" in line["section"]


def test_missing_or_damaged_errors_cost_only_the_intervals(log_run, report):
    (log_run("model=deep", scale=1.2) / "errors.npz").unlink()
    (log_run("model=kernel", scale=1.4) / "errors.npz").write_bytes(b"PK\x03\x04 cut short")
    log_run()
    lines = report(figures=True)
    assert {line["hedger"] for line in lines if line["low"]} == {"deep_kernel"}
    assert marks(lines)["deep_kernel"] == (True, False)
    assert "missing or damaged" in Path("report/index.html").read_text()


def test_a_store_that_has_moved_keeps_its_intervals(log_run, report, workdir, monkeypatch):
    log_run()
    (workdir / "moved").mkdir()
    for name in ("mlflow.db", "mlruns"):
        (workdir / name).rename(workdir / "moved" / name)
    monkeypatch.chdir("moved")
    assert report()[0]["low"]


def test_a_choice_that_undoes_a_payoffs_own_is_no_changed_setting(log_run, report):
    log_run("payoff=one_touch")
    log_run("payoff=one_touch", "features=vanilla")
    assert {line["hedger"] for line in report()} == {"deep_kernel", "deep_kernel, features=from_delta"}
