"""`dkh quotes`: show a file of option quotes as it is understood."""

import argparse
import sys
from dataclasses import fields
from typing import Any

import pandas as pd

from deep_kernel_hedging.chains.checks import COLUMNS
from deep_kernel_hedging.chains.files import understand
from deep_kernel_hedging.chains.options import QuoteOptions

FILE_HELP = "a CSV, text, Excel or Parquet file of daily option quotes, several, or their folder"
ROWS_AT_ONCE = 100_000


def add_quote_options(parser: argparse.ArgumentParser, rate: float | None) -> None:
    """`rate` is the default of the rate and of the dividend yield."""
    default = "the hedger's" if rate is None else f"{rate:g}"
    for flag, what in (
        ("--rate", "the interest rate"),
        ("--dividend-yield", "the underlying's dividend yield"),
    ):
        parser.add_argument(
            flag, type=float, default=rate, help=f"{what}, such as 0.02; {default} by default"
        )
    group = parser.add_argument_group(
        "reading the quotes (needed only where a file lacks it or is ambiguous)"
    )
    for option in fields(QuoteOptions):
        flag, name = f"--{option.name.replace('_', '-')}", option.name.rpartition("_")[2].upper()
        aliases = ["--underlying", "--prices"] if option.name == "underlying_file" else []
        group.add_argument(flag, *aliases, metavar=name, help=option.metadata["help"])


def quote_options(namespace: argparse.Namespace) -> dict[str, Any]:
    return {option.name: getattr(namespace, option.name) for option in fields(QuoteOptions)}


def print_csv(frame: pd.DataFrame) -> None:
    for start in range(0, len(frame), ROWS_AT_ONCE):
        part = frame.iloc[start : start + ROWS_AT_ONCE]
        print(part.to_csv(index=False, header=not start, lineterminator="\n"), end="", flush=True)


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="dkh quotes", description=f"Print option quotes as {','.join(COLUMNS)}. Remarks go to stderr."
    )
    parser.add_argument("files", metavar="FILE", nargs="+", help=FILE_HELP)
    add_quote_options(parser, 0.0)
    arguments = parser.parse_args(argv)
    options = QuoteOptions(**quote_options(arguments))
    reading = understand(arguments.files, options, arguments.rate, arguments.dividend_yield)
    try:
        print_csv(reading.quotes[COLUMNS])
    finally:  # also where the reader, such as `head`, has left
        print(*reading.remarks, sep="\n", file=sys.stderr)
    return 0
