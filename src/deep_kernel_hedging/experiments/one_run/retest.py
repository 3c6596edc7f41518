"""A saved hedger on other paths."""

import json
from collections.abc import Sequence
from contextlib import suppress

from deep_kernel_hedging.compat.configs import trained_until
from deep_kernel_hedging.data.base import HedgingData, digest
from deep_kernel_hedging.data.chain import ChainData
from deep_kernel_hedging.data.history import HistoryData
from deep_kernel_hedging.errors import InputError, warn
from deep_kernel_hedging.features.any_option import AnyOption
from deep_kernel_hedging.hedgers.base import Hedger
from deep_kernel_hedging.storage import user_path
from deep_kernel_hedging.tracking.lookup import run_files
from deep_kernel_hedging.training.saved import FILE_NAME, load_hedger

# Keys that act on a fit alone.
_TRAINING = (
    *("model", "loss", "v0", "policy", "objective", "optimizer", "scheduler", "scaling", "seed", "compiled"),
    *("patience", "test_curve_every", "ckpt_path", "data.n_train", "data.batch_size", "trainer.max_epochs"),
    *("data.pool", "data.train_days", "trainer.max_steps", "trainer.limit_train_batches"),
)


def refuse_training_keys(keys: Sequence[str]) -> None:
    for key in keys:
        if any(f"{key}.".replace("@", ".").startswith(f"{one}.") for one in _TRAINING):
            cure = "data.test_seed draws other paths" if key == "seed" else "`dkh train` fits another"
            raise InputError(f"{key} acts on a fit, and a saved hedger is tested as it is. {cure}.")


def saved_hedger(run: str, data: HedgingData) -> tuple[Hedger, int, str]:
    """The hedger of `run` if it can serve on `data`, its number of training paths, and their last day."""
    n_train, last_day = data.sizes["train"], ""
    with run_files(run, FILE_NAME, "run.json") as folder:
        hedger = load_hedger(file if (file := user_path(run)).is_file() else folder)
        with suppress(OSError, ValueError, KeyError, TypeError):
            record = json.loads((folder / "run.json").read_text())
            n_train, last_day = record["params"]["n_train"], trained_until(record)
    now = data.problem
    if hedger.problem.task.features.any_option:
        hedger = hedger.for_option(now.task.payoff, now.task.steps)
    then = hedger.problem
    for what, theirs, ours in (
        *(
            (name, getattr(then.task, name), getattr(now.task, name))
            for name in ("features", "payoff", "instruments")
        ),
        ("maturity.steps", then.task.steps, now.task.steps),
        ("number of assets", then.n_assets, now.n_assets),
        ("use of an implied volatility", then.has_implied, now.has_implied),
        (
            "steps a year (data.days_per_year, or 1 / data.market.dt)",
            round(1 / then.dt, 1),
            round(1 / now.dt, 1),
        ),
    ):
        if theirs != ours:
            cure = " experiment=any_option trains one for any strike and expiry."
            raise InputError(
                f"The hedger cannot serve with other {what}: it was trained for {theirs}, not {ours}."
                + (cure if what in ("payoff", "maturity.steps") and not data.quoted else "")
            )
    dated = isinstance(data, HistoryData | ChainData) and data.trained_until
    if dated and f"{data.start_dates('test')[0]:%Y-%m-%d}" < last_day:  # type: ignore[attr-defined]
        warn(f"The hedger was trained on prices up to {last_day}, so this test is not out of sample.")
    if isinstance(features := now.task.features, AnyOption) and not hedger.baseline:
        beyond = features.distance(data.test.paths, now.task.payoff)[:, 0].abs() > features.reach
        if (share := beyond.double().mean().item()) > 0.5:
            warn(
                f"On {share:.0%} of the test paths the strike is further from the spot than those that the "
                "hedger was trained on. There it holds about the delta."
            )
    hedger.inherited = digest(tensor.double().numpy() for tensor in hedger.state_dict().values())
    return hedger, n_train, last_day
