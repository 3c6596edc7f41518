"""The commands that scripts/reproduce.py gives, and what it does when one fails."""

import runpy
from pathlib import Path

import pytest

from deep_kernel_hedging import cli

reproduce = runpy.run_path(str(Path(__file__).parents[2] / "scripts/reproduce.py"))["main"]


def answering(monkeypatch, first_status):
    commands = []
    monkeypatch.setattr(cli, "main", lambda one: commands.append(one) or first_status * (len(commands) == 1))
    return commands


@pytest.mark.parametrize("prices", [["--prices", "my prices.csv"], ["my prices.csv"]])
def test_paths_and_overrides_reach_the_commands_whole(prices, monkeypatch):
    commands = answering(monkeypatch, 0)
    assert reproduce(["seed=3", "--quick", *prices, "--out=my report"]) == 0
    *trainings, report = commands
    assert "data.file=my prices.csv" in trainings[0]
    assert {one[-1] for one in trainings} == {"seed=3"}
    assert report == ["report", "--experiment", "paper-quick", "--out", "my report"]


def test_a_failed_run_leaves_the_rest_to_be_done_and_a_mistake_does_not(monkeypatch):
    commands = answering(monkeypatch, 1)
    assert (reproduce([]), commands[-1][0]) == (1, "report")
    commands = answering(monkeypatch, 2)
    with pytest.raises(SystemExit, match="2"):
        reproduce([])
    assert len(commands) == 1
