"""`dkh prices`: show a price file as it is understood."""

import argparse
import sys
from typing import Any

from deep_kernel_hedging.history.checks import checked_series
from deep_kernel_hedging.history.files import understand
from deep_kernel_hedging.tables.options import Options

READER_OPTIONS = {
    "column": "the column of prices: its name, or its number counted from 1",
    "symbol": "the ticker to take from a file that holds several",
    "date_format": "how dates are written, such as %%d/%%m/%%Y or %%m/%%d/%%Y",
    "decimal": "the decimal mark: point or comma",
    "date_column": "the column of dates: its name, or its number counted from 1",
    "sheet": "the name of the sheet in a workbook",
    "encoding": "the encoding of a text file, such as cp1251",
}


def add_reader_options(parser: argparse.ArgumentParser) -> None:
    """Add the options that settle an ambiguous file."""
    group = parser.add_argument_group("reading a file (needed only where it is ambiguous)")
    for name, description in READER_OPTIONS.items():
        group.add_argument(f"--{name.replace('_', '-')}", help=description)


def add_calendar_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--calendar",
        metavar="NAME",
        help="the trading days, if not those that the dates show: an exchange's code such as XNYS, weekdays, "
        "every_day, or rows to take the rows as they are",
    )


def reader_options(namespace: argparse.Namespace) -> dict[str, Any]:
    """The options that were given, as keyword arguments of `read_prices`."""
    return {name: value for name in READER_OPTIONS if (value := getattr(namespace, name)) is not None}


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="dkh prices", description="Print a price file as date,close, oldest first. Remarks go to stderr."
    )
    parser.add_argument("file", metavar="FILE", help="a CSV, text, Excel or Parquet file of daily prices")
    parser.add_argument("--start", metavar="DATE", help="the first date to check and print")
    parser.add_argument("--end", metavar="DATE", help="the last one")
    add_calendar_option(parser)
    add_reader_options(parser)
    arguments = parser.parse_args(argv)
    reading = understand(arguments.file, Options(**reader_options(arguments)), arguments.calendar)
    prices = checked_series(reading.history.between(arguments.start, arguments.end))
    rows = (f"{date:%Y-%m-%d},{close!r}" for date, close in prices.items())
    print("date,close", *rows, sep="\n", flush=True)
    print(*reading.remarks, sep="\n", file=sys.stderr)
    return 0
