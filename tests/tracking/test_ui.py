import base64
import json
import re
import statistics
import subprocess
import sys
import zlib
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import unquote

import pandas as pd
import pytest

from deep_kernel_hedging.cli import main
from deep_kernel_hedging.tracking.store import Store
from deep_kernel_hedging.tracking.views import TAG, opening_page

from ..released.test_releases import RELEASES, restore

QUICK = ["maturity.steps=5", "data.n_train=200", "data.n_test=200", "tracking.pictures=false"]
SWEEP = ["train", "-m", "hydra.launcher.n_jobs=1", *QUICK]


@pytest.fixture(autouse=True)
def no_figures(monkeypatch):
    monkeypatch.setattr("deep_kernel_hedging.report.files.pictures_of", lambda *_: [])


@contextmanager
def served():
    """The link that `dkh ui` prints, while it runs."""
    command = [sys.executable, "-m", "deep_kernel_hedging", "ui", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as ui:
        try:
            yield re.search(r"http://127\.0\.0\.1\S+", ui.stdout.readline())[0]
        finally:
            ui.terminate()


def views(store):
    (experiment,) = [one for one in store.experiments() if one.name == "deep-kernel-hedging"]
    return {key.removeprefix(TAG): value for key, value in experiment.tags.items() if key.startswith(TAG)}


def state(view):
    return json.loads(zlib.decompress(base64.b64decode(json.loads(view)["state"].removeprefix("deflate;"))))


def test_the_link_shows_the_winner_on_its_first_screen(workdir, logged_runs, page, monkeypatch, capsys):
    from playwright.sync_api import expect

    assert main([*SWEEP, "trainer.max_epochs=2", "model=kernel,ridge,deep", "seed=0,1"]) == 0
    ratios = [run.data.metrics["ratio/mse"] for run in logged_runs() if run.data.params["model"] == "ridge"]
    assert max(ratios) == sorted(run.data.metrics["ratio/mse"] for run in logged_runs())[1]
    with served() as link:
        server = link.partition("/#")[0]
        # The UI's assistant would have the server look for language models on other ports.
        page.route(
            lambda url: not url.startswith(f"{server}/") or "/assistant/" in url, lambda one: one.abort()
        )
        page.goto(link)
        first = page.locator('.ag-row[row-index="0"]')
        for text in ("ridge", str(statistics.fmean(ratios))[:5]):
            expect(first.get_by_text(text).first).to_be_in_viewport(timeout=180_000)
        expect(page.locator(".ag-header").get_by_text("ratio/mse")).to_be_in_viewport(ratio=1)
        expect(page.get_by_text("Group:")).to_have_count(3)

        page.goto(f"{page.url}&compareRunsMode=CHART")
        expect(page.get_by_text(f"{statistics.fmean(ratios):.2f}").first).to_be_visible(timeout=180_000)
        expect(page.get_by_text(re.compile(r"^Hedgers\s*\(4\)")).first).to_be_visible()  # charts
        expect(page.get_by_role("button", name="Add chart")).to_have_count(1)  # in one section
        page.close()

        # The same server, as seen from a machine that lacks its disk.
        monkeypatch.setenv("MLFLOW_TRACKING_URI", server)
        monkeypatch.setattr("deep_kernel_hedging.tracking.artifacts.local_path", lambda _: Path("absent"))
        capsys.readouterr()
        assert main(["ui", "--no-browser"]) == 0
        assert capsys.readouterr().out == f"Open {link}\n"
        assert main(["report"]) == 0
        assert len(pd.read_csv("report/differences.csv")) == 6 * 4


def test_the_view_follows_the_runs_and_leaves_the_users_alone(workdir):
    store = Store()
    assert opening_page(store) == ""
    assert main([*SWEEP, "model=ridge", "model.ridge=0.1,0.001"]) == 0
    assert opening_page(store).endswith("viewStateShareKey=dkh")
    view = state(views(store)["dkh"])
    assert (view["orderByKey"], view["groupBy"]) == ("metrics.`ratio/mse`", None)
    assert [one for one in view["selectedColumns"] if "params" in one] == [
        "params.`model`",
        "params.`model.ridge`",
    ]

    # As the UI saves a view of the user's, and as it renames ours.
    theirs = {
        "own": json.dumps({"name": "Mine", "createdAt": 1, "state": "{}"}),
        "dkh": json.dumps(json.loads(views(store)["dkh"]) | {"name": "Now mine"}),
    }
    for key, value in theirs.items():
        with store.client() as client:
            client.set_experiment_tag("1", TAG + key, value)
    assert main([*SWEEP, "model=bs", "seed=0,1"]) == 0
    for _ in range(2):
        assert opening_page(store).endswith("viewStateShareKey=dkh-2")
    found = views(store)
    keys = state(found.pop("dkh-2"))["groupBy"]["groupByKeys"]
    assert ([one["groupByData"] for one in keys], found) == (["model", "model.ridge"], theirs)


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_released_store_that_has_moved_gets_its_files_and_a_view(
    release, tmp_path, monkeypatch, logged_runs
):
    restore(release, tmp_path / "old")
    monkeypatch.chdir(new := (tmp_path / "old").rename(tmp_path / "new"))
    assert opening_page(Store()).endswith("viewStateShareKey=dkh")
    assert state(views(Store())["dkh"])["orderByKey"] == "metrics.`ratio/mse`"
    assert main(["train", "--config-path", "sweep/0"]) == 0
    for run in logged_runs():
        folder = Path(unquote(run.info.artifact_uri.removeprefix("file://")))
        assert folder.is_relative_to(new)
        stored = json.loads((folder / "metrics.json").read_text())
        assert run.data.metrics.items() >= stored.items()
        assert run.data.metrics["ratio/mse"] == pytest.approx(stored["test/mse"] / stored["bs/mse"])
    assert not (tmp_path / "old").exists()


@pytest.mark.parametrize(
    "uri",
    [
        "sqlite+pysqlite:///mlflow.db",
        "sqlite:///file:mlflow.db?uri=true",
        "sqlite:///mlflow.db?timeout=9",
        "runs",
    ],
)
def test_other_forms_of_a_tracking_uri(uri, workdir, monkeypatch):
    monkeypatch.setenv("MLFLOW_TRACKING_URI", uri)
    monkeypatch.setenv("MLFLOW_ALLOW_FILE_STORE", "true")
    assert main(["train", *QUICK, "model=bs"]) == 0
    assert "viewStateShareKey" in opening_page(Store())
    assert main(["report"]) == 0
    assert pd.read_csv("report/results.csv").low.notna().any()


@pytest.mark.parametrize(
    ("uri", "cause"),
    [("runs", "MLFLOW_ALLOW_FILE_STORE"), ("mysql+pymysql://me:secret@/runs?unix_socket=absent", "mysql")],
)
def test_a_store_that_cannot_be_opened_is_explained(uri, cause, workdir, monkeypatch, capsys):
    monkeypatch.setenv("MLFLOW_TRACKING_URI", uri)
    for command in ("ui", "report"):
        assert main([command]) == 2
        assert cause in (error := capsys.readouterr().err)
        assert "secret" not in error
