"""`dkh hedge RUN --quotes FILE`: the hedge ratio of every listed option on the file's last date."""

import argparse
import sys
import warnings
from dataclasses import replace

import pandas as pd

from deep_kernel_hedging.chains.files import read_quotes
from deep_kernel_hedging.cli.hedge_text import aligned
from deep_kernel_hedging.cli.quotes import FILE_HELP, add_quote_options, print_csv, quote_options
from deep_kernel_hedging.cli.saved_run import add_run_arguments, named_hedger
from deep_kernel_hedging.errors import DataWarning
from deep_kernel_hedging.live.quotes import hedge_quotes, listed_option
from deep_kernel_hedging.text_table import text_table


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="dkh hedge", description="Print the hedge ratio of every listed option on the last date of FILE."
    )
    add_run_arguments(parser)
    parser.add_argument("--quotes", metavar="FILE", action="append", required=True, help=FILE_HELP)
    parser.add_argument("--csv", action="store_true", help="print all columns with all digits")
    add_quote_options(parser, None)
    arguments = parser.parse_args(argv)
    hedger = named_hedger(arguments)
    given = {
        name: value for name in ("rate", "dividend_yield") if (value := getattr(arguments, name)) is not None
    }
    option = replace(listed_option(hedger), **given)
    rates = {"rate": option.rate, "dividend_yield": option.dividend_yield}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        frame = hedge_quotes(
            hedger, read_quotes(arguments.quotes, **rates, **quote_options(arguments)), **rates
        )
    if arguments.csv:
        print_csv(frame)
    else:
        last = frame.iloc[-1]
        notes = [
            f"On {last['date']:%Y-%m-%d}, with the underlying at {last['underlying']:.8g}: hold `position` "
            "units of it against each option sold on one unit."
        ]
        if others := sum(~frame["covered"]):
            notes.append(
                f"* {others:,} options get the delta: the hedger was trained on those with {option.choice}."
            )
        print(_table(frame), "", *notes, sep="\n", flush=True)
    for message in dict.fromkeys(str(one.message) for one in caught):  # last, to be seen
        print(f"Warning: {message}", file=sys.stderr)
    return 0


def _table(frame: pd.DataFrame) -> str:
    columns = {"expiry": [f"{day:%Y-%m-%d}" for day in frame["expiry"]], "type": list(frame["type"])}
    forms = {
        "strike": ".8g",
        "price": ".8g",
        "implied_volatility": ".4f",
        "bs_delta": "z.4f",
        "position": "z.4f",
    }
    for name, form in forms.items():
        columns[name] = aligned(name, ["" if pd.isna(one) else format(one, form) for one in frame[name]])
    marks = ["" if covered else "*" for covered in frame["covered"]]
    return text_table([*columns, ""], list(zip(*columns.values(), marks, strict=True)))
