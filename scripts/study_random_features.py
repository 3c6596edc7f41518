"""Measure how far the random-feature hedge is from the exact one, against D, and log it for `dkh report`."""

import argparse
import sys

from deep_kernel_hedging.cli.signals import stoppable
from deep_kernel_hedging.errors import InputError, Stopped
from deep_kernel_hedging.text_table import text_table

QUICK = {"n_train": 250, "n_test": 1000, "n_random": (10, 25, 50, 100, 250, 500)}
SIZES = {
    "n_train": "training paths (1000)",
    "n_test": "test paths (25000)",
    "steps": "steps to maturity (90)",
    "epochs": "epochs that learn the kernel (100)",
    "draws": "draws of the features for each D (10)",
    "seed": "draws the training paths and the kernel's first weights (0)",
}


def main(argv: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__, argument_default=argparse.SUPPRESS)
    parser.add_argument("--experiment", metavar="NAME", default="deep-kernel-hedging", help="in MLflow")
    parser.add_argument("--quick", action="store_true", default=False, help="fewer paths and features")
    parser.add_argument("--rerun", action="store_true", default=False, help="repeat a finished study")
    parser.add_argument(
        "--n-random", type=int, nargs="+", metavar="D", help="numbers of features (10 to 1000)"
    )
    for name, description in SIZES.items():
        parser.add_argument(f"--{name.replace('_', '-')}", type=int, metavar="N", help=description)
    given = vars(parser.parse_args(argv))
    experiment, quick, rerun = (given.pop(name) for name in ("experiment", "quick", "rerun"))

    from deep_kernel_hedging.experiments.random_features_study import CURVES, Study, run_study

    study = Study(**(QUICK if quick else {}) | given)
    findings, skipped = run_study(study, experiment, rerun=rerun)
    rows = [[str(d), *(f"{findings.curves[name][d]:.3g}" for name in CURVES)] for d in study.n_random]
    print(
        text_table(["D", *CURVES], rows), f"\nThe exact hedge took {findings.exact_seconds:.3g} s.", sep="\n"
    )
    if skipped:
        print("This study had finished earlier and was skipped (--rerun repeats it).")


if __name__ == "__main__":
    try:
        with stoppable():
            main()
    except (InputError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
    except (KeyboardInterrupt, Stopped) as stop:
        print("Interrupted.", file=sys.stderr)
        sys.exit(128 + stop.args[0] if isinstance(stop, Stopped) else 130)
