"""The figures of the paper, and whether a run has the setting that they were measured in.

published.csv holds the numbers in the tables of "Deep kernel hedging" by Jean-Loup Dupret, Donatien Hainaut
and Edouard Motte. They are the authors' results.
"""

import csv
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from omegaconf import OmegaConf

from deep_kernel_hedging.experiments.config.composition import CONF
from deep_kernel_hedging.report.defaults import Defaults, same

CREDIT = "Published figures are from “Deep kernel hedging” by J.-L. Dupret, D. Hainaut and E. Motte."
_CHOICES = ("data", "payoff", "loss", "features", "model")
# The test sample, the engine, and where the index's prices come from. A cell names the other two itself.
_FREE = re.compile(
    r"compiled|maturity\.steps"
    r"|data\.(n_train|n_test|test_seed|file|column|symbol|date_format|decimal|date_column|sheet|encoding|calendar)"
)
_TRAINING = ("model.", "optimizer.", "trainer.", "objective.", "patience", "data.batch_size", "data.n_val")

Cells = dict[str, tuple[float, float | None]]  # the mean and the deviation over seeds, by metric


@cache
def _table() -> list[dict[str, str]]:
    with Path(__file__).with_name("published.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    names = {row["maturity"] for row in rows}
    steps = {name: str(OmegaConf.load(CONF / "maturity" / f"{name}.yaml").steps) for name in names}
    return [row | {"steps": steps[row["maturity"]]} for row in rows]


def published_cells(params: Mapping[str, str], defaults: Defaults, *, baseline: bool = False) -> Cells:
    """What the paper gives for a run, or with `baseline` for the Black-Scholes hedge measured beside it."""
    choices = {group: params.get(group, "") for group in _CHOICES}
    wanted = choices | {"steps": params["maturity.steps"]} | ({"model": "bs"} if baseline else {})
    is_bs = wanted["model"] == "bs"
    if not is_bs:
        wanted["n_train"] = params.get("data.n_train", "").replace("None", "")
    rows = [row for row in _table() if wanted.items() <= row.items()]
    if not rows:
        return {}
    expected, found = (defaults.settings(one) for one in (defaults.compose(choices)[1], params))
    for key in expected.keys() | found.keys():
        # The paper's Heston rows for Black-Scholes are those of a delta without interest.
        excused = (
            key.startswith(_TRAINING)
            if baseline
            else is_bs and key == "model.rate" and same(found.get(key), "0")
        )
        if not (excused or _FREE.fullmatch(key) or same(found.get(key), expected.get(key))):
            return {}
    return {row["metric"]: (float(row["mean"]), float(row["std"]) if row["std"] else None) for row in rows}
