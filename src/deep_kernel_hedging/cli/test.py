"""`dkh test`: a saved hedger, untouched, under its run's config and any overrides."""

import argparse

from deep_kernel_hedging.cli import train
from deep_kernel_hedging.experiments.config.overrides import quoted_value
from deep_kernel_hedging.tracking.lookup import run_files


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="dkh test",
        usage="dkh test RUN [-m] [key=value ...]",
        description="Test a trained hedger on other paths or another period, without training it. Overrides "
        "and flags are those of dkh train, as in: dkh test RUN -m data.market.rho=-0.5,0,0.5",
    )
    parser.add_argument("run", metavar="RUN", help="a run's folder or its MLflow id")
    arguments, rest = parser.parse_known_args(argv)
    with run_files(arguments.run, "config.yaml", "run.json") as folder:
        return train.main([f"--config-path={folder}", f"trained={quoted_value(arguments.run)}", *rest])
