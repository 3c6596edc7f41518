"""How the commands fare on a store ten times as large.

One real run is copied into a sweep over the learning rate with 25 seeds, so each store holds what that sweep
would leave. Times are CPU seconds of the whole command, imports included.
"""

import argparse
import multiprocessing
import os
import sqlite3
import subprocess
import sys
import tempfile
import uuid
from contextlib import chdir, closing
from pathlib import Path

SEEDS = 25
SMALL = ["maturity.steps=5", "data.n_train=64", "data.n_test=2000", "trainer.enable_progress_bar=false"]
SWEEP = ["train", "-m", "hydra.launcher.n_jobs=1", *SMALL, f"seed=range({SEEDS})"]


def measured(*arguments: str, expected: str = "") -> tuple[float, float]:
    """CPU seconds and peak megabytes."""
    with tempfile.TemporaryFile("w+") as output:
        command = subprocess.Popen([sys.executable, "-m", "deep_kernel_hedging", *arguments], stdout=output)
        _, status, usage = os.wait4(command.pid, 0)
        output.seek(0)
        if status or expected not in output.read():
            sys.exit(f"dkh {arguments[0]} did not do what was to be measured.")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def fill(rates: list[str]) -> None:
    """By SQL, since MLflow would take a quarter of an hour. The copies share the first run's files."""
    from deep_kernel_hedging.experiments.config.composition import compose, resolve
    from deep_kernel_hedging.experiments.one_run import identity
    from deep_kernel_hedging.experiments.one_run.assembly import assemble

    measured("train", *SMALL)
    config = resolve(compose(*SMALL))
    parts = assemble(config, Path(), progress=False)
    with closing(sqlite3.connect("mlflow.db")) as store, store:
        store.execute("pragma cache_size = -1000000")
        tables = {}
        for table in ("runs", "params", "tags", "latest_metrics", "metrics"):
            rows = store.execute(f"select * from {table}")
            tables[table] = [
                dict(zip([one[0] for one in rows.description], row, strict=True)) for row in rows
            ]
            store.execute(f"delete from {table}")
        for rate in rates:
            config["optimizer"]["lr"] = float(rate)
            group = identity.identify(config, parts.data, parts.hedger).group
            for seed in range(SEEDS):
                key, run_id = identity.run_key(group, config | {"seed": seed}), uuid.uuid4().hex
                own = {"seed": str(seed), "optimizer.lr": rate, "dkh.group": group, "dkh.key": key}
                for table, rows in tables.items():
                    copies = [row | {"run_uuid": run_id} for row in rows]
                    for copy in (one for one in copies if one.get("key") in own):
                        copy["value"] = own[copy["key"]]
                    marks = ", ".join("?" * len(rows[0]))
                    store.executemany(
                        f"insert into {table} values ({marks})", [[*one.values()] for one in copies]
                    )


def measure_store(runs: int) -> dict[str, tuple[float, float]]:
    rates = [str((1 + index) / 2**10) for index in range(runs // SEEDS)]
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        # In a process of its own, since a command's peak memory starts from that of the one that started it.
        (filling := multiprocessing.Process(target=fill, args=(rates,))).start()
        filling.join()
        print(f"{runs:,} runs take {Path('mlflow.db').stat().st_size / 2**20:,.0f} MB.", flush=True)
        return {
            "Resume the whole sweep": measured(
                *SWEEP, f"optimizer.lr={','.join(rates)}", expected=f"{runs} of them earlier"
            ),
            "Resume a sweep of 50 runs": measured(
                *SWEEP, f"optimizer.lr={','.join(rates[:2])}", expected="50 of them earlier"
            ),
            "Write the report": measured("report", expected=f"{runs:,} runs"),
            "Start and finish a short run": measured("train", *SMALL, "trainer.max_epochs=1"),
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--runs", type=int, default=1000, help="in the smaller store: a multiple of 25, from 50"
    )
    runs = parser.parse_args().runs
    os.environ.pop("MLFLOW_TRACKING_URI", None)
    small, large = measure_store(runs), measure_store(10 * runs)
    print(f"| | {runs:,} runs | {10 * runs:,} runs | Time | Memory |")
    for name in small:
        cells = [f"{seconds:.1f} s, {megabytes:,.0f} MB" for seconds, megabytes in (small[name], large[name])]
        cells += [f"{after / before:.1f}×" for before, after in zip(small[name], large[name], strict=True)]
        print(f"| {name} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
