"""Runs every table and figure of the paper in this directory, and writes the report.

If it is interrupted, the same command goes on where it was.
"""

import argparse
import gc
import sys
import time

from deep_kernel_hedging import cli

REAL = "experiment=paper_sp500,paper_sp500_cvar,paper_sp500_vanilla,paper_sp500_asian"
SIMULATED = "experiment=paper_heston,paper_heston_cvar,paper_heston_asian"


def parse(argv: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser("scripts/reproduce", description=__doc__, allow_abbrev=False)
    parser.add_argument(
        "--quick", action="store_true", help="two seeds, fewer training sizes and curve points"
    )
    parser.add_argument(
        "--prices", metavar="FILE", help="S&P 500 closes from 2010 to May 2026, where Yahoo cannot be reached"
    )
    parser.add_argument(
        "--out", metavar="DIR", default="report", help="where the report goes (default: report)"
    )
    parser.add_argument(
        "overrides", nargs="*", metavar="key=value", help="for every sweep, such as hydra.launcher.n_jobs=8"
    )
    options = parser.parse_intermixed_args(argv)
    for file in [one for one in options.overrides if "=" not in one]:
        if options.prices:
            parser.error("one price file is enough")
        options.prices = file
        options.overrides.remove(file)
    return options


def main(argv: list[str]) -> int:
    """The commands share this process, so the libraries are imported once for it and once for all workers."""
    options, started, failed = parse(argv), time.monotonic(), 0
    quick, experiment = options.quick, "paper-quick" if options.quick else "paper"

    def train(*arguments: str) -> None:
        nonlocal failed
        status = cli.main(["train", f"tracking.experiment={experiment}", *arguments, *options.overrides])
        if status > 1:  # a mistake or a signal ends everything, but a failed run leaves the rest worth having
            sys.exit(status)
        failed |= status

    def sweep(*arguments: str) -> None:
        train("-m", *["seed=0,1"] * quick, *arguments)

    # Real prices come first, so that a missing file or a failed download is known at once.
    real = [REAL, f"data.file={options.prices}"] if options.prices else [REAL]
    sweep(*real, "model=bs", "seed=0")
    sweep(*real)
    sweep(SIMULATED, "model=bs", "seed=0", "data.n_train=1000", "model.rate=null,0")
    sweep(f"{SIMULATED},paper_rfnn", *["data.n_train=1000"] * quick)
    if quick:
        sweep("experiment=paper_heston", "data.n_train=250")
    print(
        "The tables took {} min {} s.".format(*divmod(int(time.monotonic() - started), 60)), file=sys.stderr
    )
    sweep("experiment=paper_curves", *["test_curve_every=10"] * quick)
    train("experiment=paper_random_features", *["data.n_train=250", "data.n_test=1000"] * quick)
    return cli.main(["report", "--experiment", experiment, "--out", options.out]) or failed


if __name__ == "__main__":
    gc.set_threshold(50_000, 20, 100)  # as `dkh` does: the libraries hold a million objects
    sys.exit(main(sys.argv[1:]))
