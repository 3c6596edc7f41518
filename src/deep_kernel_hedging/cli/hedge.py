"""`dkh hedge`: what to hold against an option, or a book of them, on the user's prices."""

import argparse
import os
import sys
import warnings
from contextlib import suppress
from functools import partial
from pathlib import Path

import pandas as pd

from deep_kernel_hedging.cli.prices import add_calendar_option, add_reader_options, reader_options
from deep_kernel_hedging.cli.saved_run import add_run_arguments
from deep_kernel_hedging.errors import DataWarning, InputError, warn
from deep_kernel_hedging.history.alignment import as_history
from deep_kernel_hedging.history.base import History
from deep_kernel_hedging.history.calendars import ROWS
from deep_kernel_hedging.history.files import read_history
from deep_kernel_hedging.history.periods import parse_date
from deep_kernel_hedging.history.yahoo import WAYS_ON, IncompleteError, download_history

LOOK_BACK = pd.Timedelta(days=1100)  # fills the long memory, and shows the calendar
SHORTEST_PAST = pd.Timedelta(days=30)  # about the realised variance's 20 returns
TERMS = ("strike", "expiry", "put", "quantity", "premium")
PICTURES = (".png", ".svg", ".pdf")


def main(argv: list[str]) -> int:
    if any(one.partition("=")[0] == "--quotes" for one in argv):
        from deep_kernel_hedging.cli import hedge_quotes

        return hedge_quotes.main(argv)
    arguments = _parser().parse_args(argv)
    _check(arguments)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        # Files come first: a mistake in one is known before torch has loaded.
        prices = [
            read_history(file, arguments.calendar, **reader_options(arguments)) for file in arguments.prices
        ]
        implied = None if arguments.implied is None else read_history(arguments.implied, ROWS)

        from deep_kernel_hedging.cli import hedge_forms as forms

        hedger = forms.given_hedger(arguments)
        own_option = arguments.book is None and arguments.strike is None
        download = partial(_download, start=arguments.start, whole=not own_option)
        prices += [download(ticker, arguments.calendar) for ticker in arguments.ticker]
        if arguments.implied_ticker is not None:
            implied = download(arguments.implied_ticker, ROWS)
        form = forms.own_option if own_option else forms.contract if arguments.book is None else forms.book
        answer = form(arguments, hedger, history := as_history(prices), implied)

    if arguments.csv:
        print(
            answer.table.to_csv(index=False, date_format="%Y-%m-%d", lineterminator="\n"), end="", flush=True
        )
        print(answer.record, end="\n" if answer.record else "", file=sys.stderr)
    else:
        print(answer.text, flush=True)
    # Last, so that a long table does not scroll them away.
    print(f"Calendar: {history.describe()}", file=sys.stderr)
    for message in dict.fromkeys(str(one.message) for one in caught):
        print(f"Warning: {message}", file=sys.stderr)
    if arguments.plot is not None:
        from deep_kernel_hedging.cli.hedge_picture import save_picture

        save_picture(answer.daily, answer.title, arguments.plot)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="dkh hedge",
        description="Print what to hold against an option, or a book of them. Without RUN, a hedger is "
        "trained on the prices up to the start, once. RUN with --start alone hedges the option that RUN was "
        "trained for.",
        epilog="example: dkh hedge --prices spx.csv --strike 5900 --expiry 2025-07-18. For every listed "
        "option of a file of quotes, see: dkh hedge --quotes FILE --help",
    )
    add_run_arguments(parser, optional=True)
    source = parser.add_mutually_exclusive_group(required=True)
    for flag, name, what in (("--prices", "FILE", "daily closes"), ("--ticker", "SYMBOL", "Yahoo's closes")):
        source.add_argument(
            flag, metavar=name, action="append", default=[], help=f"{what}; one for each asset"
        )
    add = parser.add_argument_group("the option").add_argument
    add("--strike", metavar="K", type=float, help="in the money of the prices")
    add("--expiry", metavar="DATE", help="such as 2025-07-18")
    add("--put", action="store_const", const=True, help="a put; otherwise it is a call")
    add("--start", metavar="DATE", help="the day the option is sold or bought; by default the last close")
    add(
        "--quantity",
        metavar="N",
        type=float,
        help="options on one unit each, negative if sold; by default -1",
    )
    add("--premium", metavar="P", type=float, help="the price of one option, to show the whole profit")
    add("--book", metavar="FILE", help="many options: type,strike,expiry,quantity and perhaps start,premium")
    parser.add_argument("--csv", action="store_true", help="print only the positions, with all digits")
    parser.add_argument(
        "--plot", metavar="FILE", type=Path, help="save a picture of the position and the profit"
    )
    implied = parser.add_mutually_exclusive_group()
    implied.add_argument(
        "--implied", metavar="FILE", help="implied volatility in percent, if the hedger uses it"
    )
    implied.add_argument("--implied-ticker", metavar="SYMBOL", help="the same from Yahoo, such as ^VIX")
    add_calendar_option(parser)
    add_reader_options(parser)
    return parser


def _check(arguments: argparse.Namespace) -> None:
    """That the flags make one of the command's three forms. The dates are parsed in place."""
    given = [name for name in TERMS if getattr(arguments, name) is not None]
    if arguments.book is not None:
        if given:
            raise InputError(f"--book gives each option's terms. Leave out --{given[0]}.")
    elif given or arguments.run is None:
        if missing := [f"--{name}" for name in TERMS[:2] if name not in given]:
            raise InputError(
                f"Give the option's {' and '.join(missing)}, as in --strike 5900 --expiry 2025-07-18, "
                "or a --book."
            )
    elif arguments.start is None:
        raise InputError("Give --strike and --expiry, or --start for the option that RUN was trained for.")
    if arguments.modules and arguments.run is None:
        raise InputError("--import is for the classes of a saved hedger. Give its RUN, or leave it out.")
    for name in ("start", "expiry"):
        if (date := getattr(arguments, name)) is not None:
            setattr(arguments, name, parse_date(f"--{name}", date))
    if (file := arguments.plot) is not None:
        if file.suffix.lower() not in PICTURES:
            raise InputError(f"--plot takes a file that ends in {', '.join(PICTURES)}; got {file}.")
        if file.is_dir() or not os.access(file.parent, os.W_OK):
            raise InputError(f"--plot cannot write {file}. Name a file in a folder that exists and is yours.")


def _download(ticker: str, calendar: str | None, start: pd.Timestamp | None, whole: bool) -> History:
    """The years before `start`, or the `whole` history. Where that has a gap, the closes after it."""

    def since(first: pd.Timestamp | None) -> History:
        return download_history(ticker, first and f"{first:%Y-%m-%d}", refresh=True, calendar=calendar)

    try:
        if start and not whole:
            with suppress(IncompleteError):  # the ticker may be younger
                return since(start - LOOK_BACK)
        try:
            return since(None)
        except IncompleteError as error:
            if error.resumes is None or error.resumes > (start or pd.Timestamp.now()) - SHORTEST_PAST:
                raise
            history = since(error.resumes)
            warn(
                f"Yahoo's closes of {ticker} have a gap before {error.resumes:%Y-%m-%d}, so they start there."
            )
            return history
    except InputError as error:
        raise InputError(str(error).replace(WAYS_ON, "Try again later, or give a file instead.")) from error
