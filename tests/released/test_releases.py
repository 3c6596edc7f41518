"""The two promises: programs written against a release keep working, and what it stored keeps opening."""

import json
import pkgutil
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest

import deep_kernel_hedging as dkh
from deep_kernel_hedging.cli import main

from . import hold

pytestmark = pytest.mark.filterwarnings("ignore::deep_kernel_hedging.errors.DataWarning")

# Members that no page named, and that stood for workings which are gone.
INNER_WORKINGS = (".scaling_on_history", ".fastest_outputs", ".combine")
RELEASES = sorted(file.parent for file in Path(__file__).parent.glob("*/offers.json"))
RUNS = [file.parent for release in RELEASES for file in sorted(release.glob("study/*/run.json"))]
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
each_run = pytest.mark.parametrize("run", RUNS, ids=lambda folder: f"{folder.parents[1].name}-{folder.name}")


def read(file):
    return json.loads(file.read_text())


def restore(release, folder):
    """The release's study, as if it had been made in `folder`."""
    shutil.copytree(release / "study", folder, dirs_exist_ok=True)
    with closing(sqlite3.connect(folder / "mlflow.db")) as store:
        store.executescript((release / "store.sql").read_text().replace("/study", str(folder)))
        places = dict(store.execute("select run_uuid, artifact_uri from runs"))
    for file in list(folder.rglob("run.json")):
        shutil.copytree(file.parent, places[read(file)["mlflow_id"]].removeprefix("file://"))


@each_release
def test_public_names_take_the_arguments_that_they_took(release):
    for name, then in read(release / "offers.json")["names"].items():
        owner, _, member = name.partition(".")
        is_field = f"POSITIONAL_OR_KEYWORD {member}" in hold.parameters(getattr(dkh, owner))
        if is_field or name.endswith(INNER_WORKINGS):
            continue
        now = hold.parameters(pkgutil.resolve_name(f"deep_kernel_hedging:{name}"))
        by_position = [one for one in then if one.startswith("POSITIONAL")]
        for old, new in zip(by_position, now + now[-1:] * len(by_position), strict=False):
            if new.startswith("VAR_POSITIONAL"):
                break
            assert old == new, name
        assert now or not by_position, name
        by_keyword = {one.split()[1] for one in then if one.startswith("KEYWORD")}
        spread = any(one.startswith("VAR_KEYWORD") for one in now)
        assert spread or by_keyword <= {one.split()[1] for one in now}, name


@each_release
def test_module_paths_still_lead_somewhere(release):
    for path in read(release / "offers.json")["paths"]:
        if not path.endswith("identity.resolve"):  # which no page or config named
            assert pkgutil.resolve_name(path), path
    for path in ("history.checks.clean_prices", "risk.intervals.Interval.excludes_zero"):  # a page named both
        assert pkgutil.resolve_name(f"deep_kernel_hedging.{path}")


@each_release
def test_commands_keep_their_flags(release):
    now = hold.flags()
    for command, flags in read(release / "offers.json")["flags"].items():
        assert set(flags) <= set(now[command]), command


@each_release
def test_options_keep_their_keys(release):
    keys = read(release / "offers.json")["keys"]
    for option, own in keys["options"].items():
        then = set(keys["default"] + own["adds"]) - set(own["lacks"])
        assert not then - hold.keys(option), option


@each_run
def test_a_saved_hedger_gives_the_positions_that_it_gave(run, tmp_path):
    then = pd.read_csv(run.parents[1] / "positions.csv", index_col=0)[run.name]
    dkh.save_hedger(dkh.load_hedger(run), tmp_path)  # and again, once it is saved in today's format
    for folder in (run, tmp_path):
        now = dkh.hedge(dkh.load_hedger(folder), dkh.sp500_sample(), then.index[0])["position"]
        assert now.tolist() == pytest.approx(then.tolist(), abs=1e-5)


@each_run
def test_a_stored_config_repeats_its_run(run, workdir):
    then = read(run / "metrics.json")
    del then["fit_seconds"]
    # The second repeat is from the config that the first one stored.
    for source, folder in ((run, "again"), (workdir / "again", "once_more")):
        assert main(["train", "--config-path", str(source), f"hydra.run.dir={folder}"]) == 0
        now = read(workdir / folder / "metrics.json")
        assert {name: now[name] for name in then} == pytest.approx(then, rel=1e-3, abs=1e-7)


@each_release
def test_a_store_opens_whole(release, tmp_path, monkeypatch, logged_runs, capsys):
    restore(release, tmp_path)
    monkeypatch.chdir(tmp_path)
    runs = {run.info.run_id: run for run in logged_runs()}
    for file in release.rglob("run.json"):
        assert (
            runs[read(file)["mlflow_id"]].data.metrics.items() >= read(file.with_name("metrics.json")).items()
        )

    dkh.sp500_sample().to_csv("prices.csv")
    run_id = read(release / "study/signature/run.json")["mlflow_id"]
    assert main(["hedge", run_id, "--prices", "prices.csv", "--start", hold.START, "--csv"]) == 0
    now = [float(line.split(",")[2]) for line in capsys.readouterr().out.splitlines()[1:]]
    assert now == pytest.approx(pd.read_csv(release / "positions.csv")["signature"].tolist(), abs=1e-5)

    # The same command today is a run of its own, which no report averages with the stored one.
    assert main(["train", *hold.SMALL.split(), *hold.RUNS["signature"].split(), "seed=1"]) == 0
    assert logged_runs()[-1].data.tags["dkh.group"] != runs[run_id].data.tags["dkh.group"]
    assert main(["report"]) == 0
    table = pd.read_csv("report/results.csv")
    table = table[(table.model != "bs") & (table.metric == "mse")]
    assert sorted(table.seeds) == [1] * (len(hold.RUNS) + 1) + [2]
    (label,) = table[table.group == runs[run_id].data.tags["dkh.group"]].hedger
    assert "features.channel=variance" in label


@each_release
def test_a_price_cache_serves_without_a_download(release, tmp_path, monkeypatch):
    monkeypatch.setenv("DKH_CACHE_DIR", str(shutil.copytree(release / "cache", tmp_path / "cache")))
    monkeypatch.setattr("yfinance.Ticker", lambda *_, **__: pytest.fail("It went to download."))
    prices = dkh.download_prices("MADE-UP", "2024-01-02", "2024-03-28")
    assert prices.tolist() == [100 + day / 8 for day in range(63)]
