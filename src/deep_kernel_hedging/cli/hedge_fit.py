"""The hedger that `dkh hedge` trains when it is given none, once for each history and start."""

import io
import json
import sys
import warnings
from contextlib import redirect_stdout
from pathlib import Path

import pandas as pd
from filelock import FileLock

from deep_kernel_hedging.data.base import digest
from deep_kernel_hedging.errors import InputError, warn
from deep_kernel_hedging.history.base import History
from deep_kernel_hedging.history.periods import WARM_UP
from deep_kernel_hedging.storage import check_writable, write_atomically

FOLDER = Path("outputs/hedge")
# The longest expiries that a hedger is trained for, in years. It covers the usual one if the history allows.
YEARS, USUAL_YEARS = (1 / 12, 1 / 4, 1 / 2, 1, 2, 3), 1 / 2
LATEST_YEARS, HELD_OUT_YEARS = 20, 3
FEWEST_TRAINING, FEWEST_TEST = 100, 40  # windows


def fitted_run(history: History, implied: History | None, start: pd.Timestamp, steps: int) -> Path:
    """The folder of a run on the prices up to `start`, whose hedger covers an expiry `steps` days later."""
    known = history.between(start - pd.DateOffset(years=LATEST_YEARS), start)
    if faults := [date for date in known.faults if date in known.closes.index]:
        warn(f"The price of {max(faults):%Y-%m-%d} cannot be used, so the hedger learns from later ones.")
        known = known[known.closes.index.get_loc(max(faults)) + 1 :]
    # The run reads these copies, so no later price can reach it, and its config repeats it after a download.
    files = {"file": _csv(known)} | ({"implied_file": _csv(implied.between(None, start))} if implied else {})
    calendar = known.calendar.name if known.named else "null"
    parent = FOLDER / f"{start:%Y-%m-%d}-{digest([*files.values(), calendar])}"
    if run := _covering(parent, steps):
        return run
    longest, year = _longest(known, steps), known.calendar.days_per_year
    held_out = max(min(len(known) // 5, HELD_OUT_YEARS * year), WARM_UP + longest + FEWEST_TEST)
    check_writable(parent)
    parent.mkdir(parents=True, exist_ok=True)
    with FileLock(parent / ".lock"):
        if run := _covering(parent, steps):  # another call has just trained it
            return run
        from deep_kernel_hedging.cli import train

        run, overrides = parent / f"{longest}d", [f"maturity.steps={longest}", f"data.calendar={calendar}"]
        overrides.append(f"data.test_start={known.closes.index[-held_out]:%Y-%m-%d}")
        # The feedback lowers the MSE by giving up gains, which is not what someone with a real option wants.
        overrides.append("model.strength=0")
        for key, text in files.items():
            write_atomically(file := parent / f"{'prices' if key == 'file' else 'implied'}.csv", text)
            overrides.append(f"data.{key}={file.as_posix()}")
        print(
            f"Training a hedger on the prices up to {start:%Y-%m-%d}, for any strike and any expiry up to "
            f"{longest} trading days. Later calls with this start reuse it.",
            file=sys.stderr,
        )
        with redirect_stdout(io.StringIO()):  # the answer comes first there
            warnings.filterwarnings("ignore", ".*model.delta_share")  # the answer says so in its own words
            train.main(["experiment=any_option", "data=file", *overrides, f"hydra.run.dir={run.as_posix()}"])
    run_id = json.loads((run / "run.json").read_text())["mlflow_id"]
    print(f"Logged as the MLflow run {run_id}.", file=sys.stderr)
    return run


def _csv(history: History) -> str:
    return "date,close\n" + "".join(
        f"{day:%Y-%m-%d},{close!r}\n" for day, close in history.closes.iloc[:, 0].items()
    )


def _covering(parent: Path, steps: int) -> Path | None:
    """The shortest of the finished runs that are long enough, so that a later one changes no answer."""
    finished = [file.parent.name[:-1] for file in parent.glob("*d/metrics.json")]
    enough = [int(name) for name in finished if name.isdecimal() and int(name) >= steps]
    return parent / f"{min(enough)}d" if enough else None


def _longest(known: History, steps: int) -> int:
    year = known.calendar.days_per_year
    if steps > (most := YEARS[-1] * year):
        raise InputError(
            f"The expiry is {steps:,} trading days after the start, and the longest that this command trains "
            f"for is {most}. Check the date, or give a RUN of experiment=any_option maturity.steps={steps}."
        )

    def closes_needed(longest: int) -> int:
        return 2 * (WARM_UP + longest) + FEWEST_TRAINING + FEWEST_TEST

    enough = [round(years * year) for years in YEARS if round(years * year) >= steps]
    # A longer one than is needed must leave room to hold out blocks of dates.
    roomy = [
        one for one in enough if one <= USUAL_YEARS * year and len(known) >= closes_needed(one) + 3 * one
    ]
    for longest in (*reversed(roomy), enough[0], steps):
        if len(known) >= closes_needed(longest):
            return longest
    raise InputError(
        f"The history is too short: it has {len(known):,} closes up to the start, and training for an expiry "
        f"of {steps} trading days needs {closes_needed(steps):,}. Give a longer history, or a trained RUN."
    )
