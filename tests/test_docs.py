"""The examples in docs/ run as they are written."""

import json
import re
import shlex
import sys
from pathlib import Path

import pytest
import torch

import deep_kernel_hedging as dkh
from deep_kernel_hedging.cli import main

ROOT = Path(__file__).parents[1]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


def test_the_python_page_gives_the_commands_numbers(workdir):
    first, *others = blocks("python.md", "python")
    names = {}
    exec(first, names)
    assert main(["train", "hydra.run.dir=run", "tracking.pictures=false"]) == 0
    assert names["result"].metrics["test/mse"] == json.loads(Path("run/metrics.json").read_text())["test/mse"]
    for code in others:
        exec(code, names)
    assert names["result"].metrics["test/mse"] < 1.5 * names["result"].metrics["bs/mse"]


def test_a_payoff_and_a_hedger_from_outside_the_package(workdir, logged_runs, monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path[:])
    for text in blocks("extending.md", "(?:python|yaml)"):
        file = Path(text.splitlines()[0].removeprefix("# "))
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text)
    (command,) = blocks("extending.md", "bash")
    assert main(shlex.split(command)[1:]) == 0
    (run,) = logged_runs()
    assert (run.data.params["model"], run.data.tags["dkh.engine"]) == ("gelu", "autograd")

    hedger = dkh.load_hedger(run.data.tags["dkh.folder"])
    test = dkh.SimulatedData(dkh.Heston(), hedger.problem.task, n_test=2000).test
    torch.testing.assert_close(
        test.delta, dkh.EuropeanCall().delta(test.paths) - dkh.EuropeanCall(1.05).delta(test.paths)
    )
    assert hedger.errors(test).square().mean().item() == pytest.approx(run.data.metrics["test/mse"])
    assert run.data.metrics["test/mse"] < test.payoff.var() / 3
    del sys.modules["my_parts"]


def test_every_public_name_exists():
    assert all(getattr(dkh, name).__name__ == name for name in dkh.__all__)


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
