"""`dkh hedge`: what to hold against an option, a book of them, or a day's quotes."""

import argparse
import os
import sys
import warnings
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from deep_kernel_hedging.cli.book import add_book_options, book_and_prices
from deep_kernel_hedging.cli.prices import add_calendar_option, add_reader_options, reader_options
from deep_kernel_hedging.cli.quotes import FILE_HELP, add_quote_options, quote_options
from deep_kernel_hedging.cli.saved_run import add_run_arguments, named_hedger
from deep_kernel_hedging.errors import DataWarning, InputError, flags, front_end, spelling, warn
from deep_kernel_hedging.history.alignment import as_history
from deep_kernel_hedging.history.base import History
from deep_kernel_hedging.history.calendars import ROWS
from deep_kernel_hedging.history.periods import parse_date
from deep_kernel_hedging.history.yahoo import IncompleteError, download_history
from deep_kernel_hedging.readers.prices import read_history

if TYPE_CHECKING:
    from deep_kernel_hedging.live.answer import Answer
    from deep_kernel_hedging.live.sources import PositionSource

LOOK_BACK = pd.Timedelta(days=1100)  # fills the long memory, and shows the calendar
SHORTEST_PAST = pd.Timedelta(days=30)  # about the realised variance's 20 returns
OPTION = ("strike", "expiry", "put", "quantity", "premium")
CARRY = ("rate", "dividend_yield", "futures")
BOOK = ("multiplier", "quantity_column", "ignore")
PICTURES = (".png", ".svg", ".pdf")


def main(argv: list[str]) -> int:
    parser = _parser()
    arguments = parser.parse_args(argv)
    with front_end(flags(parser)), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        _check(arguments)
        answer = _for_quotes(arguments) if arguments.quotes else _for_prices(arguments)
    said = list(dict.fromkeys([*(str(one.message) for one in caught), *answer.remarks]))

    from deep_kernel_hedging.cli import hedge_text as show

    if arguments.csv:
        print(show.as_csv(answer), end="", flush=True)
    else:
        print(show.as_json(answer, said) if arguments.json else show.as_text(answer), flush=True)
    # Last, so that a long table does not scroll them away.
    notes = [answer.assumptions, answer.record] if arguments.csv else []
    notes += [f"{name.title()}: {answer.now[name]}" for name in ("hedger", "calendar") if name in answer.now]
    print(*filter(None, notes), *(f"Warning: {one}" for one in said), sep="\n", file=sys.stderr)
    if arguments.plot is not None:
        from deep_kernel_hedging.cli.hedge_picture import save_picture

        save_picture(answer, arguments.plot)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="dkh hedge",
        description="Print what to hold against a European option, a book of them, or every option of a file "
        "of quotes. Without RUN the pretrained hedger answers. RUN with --start alone hedges the option that "
        "RUN was trained for.",
        epilog="example: dkh hedge --prices spx.csv --strike 5900 --expiry 2025-07-31 --rate 0.04",
    )
    add_run_arguments(parser, optional=True)
    parser.add_argument(
        "--fit", action="store_true", help="train a hedger on the prices up to the start, once"
    )
    add = parser.add_mutually_exclusive_group().add_argument
    add(
        "--prices",
        "--underlying",
        metavar="FILE",
        action="append",
        default=[],
        help="closes, a file an asset",
    )
    add("--ticker", metavar="SYMBOL", action="append", default=[], help="the same from Yahoo")
    add = parser.add_argument_group("the options").add_argument
    add("--strike", metavar="K", type=float, help="in the money of the prices")
    add("--expiry", metavar="DATE", help="such as 2025-07-31")
    add("--put", action="store_const", const=True, help="a put; otherwise it is a call")
    add("--start", metavar="DATE", help="the day the option is sold or bought; by default the last close")
    add(
        "--quantity",
        metavar="N",
        type=float,
        help="options on one unit each, negative if sold; by default -1",
    )
    add("--premium", metavar="P", type=float, help="the price of one option on the day of the start")
    add("--book", metavar="FILE", help="many options: a broker's export, or type,strike,expiry,quantity")
    add(
        "--quotes", metavar="FILE", action="append", help=f"{FILE_HELP}; for a RUN that was trained on quotes"
    )
    add("--held", metavar="N", type=float, help="units of the underlying that you hold now")
    market = parser.add_argument_group("the market")
    add = market.add_argument
    add(
        "--rate", metavar="R", type=float, help="interest a year, such as 0.05; by default the hedger's, or 0"
    )
    add("--dividend-yield", metavar="Q", type=float, help="a year, such as 0.02; a currency's foreign rate")
    add("--futures", action="store_true", help="the prices are a future's")
    add("--volatility", metavar="V", type=float, help="the option's implied volatility now, such as 0.2")
    add = market.add_mutually_exclusive_group().add_argument
    add("--implied", metavar="FILE", help="a history of implied volatility in percent, such as the VIX")
    add("--implied-ticker", metavar="SYMBOL", help="the same from Yahoo, such as ^VIX")
    output = parser.add_argument_group("the answer")
    add = output.add_mutually_exclusive_group().add_argument
    add("--csv", action="store_true", help="print only the positions, with all digits")
    add("--json", action="store_true", help="print the answer at the last close as one object")
    output.add_argument(
        "--plot", metavar="FILE", type=Path, help="save a picture of the position and the profit"
    )
    add_calendar_option(parser)
    add_reader_options(parser)
    add_book_options(parser)
    add_quote_options(parser, None)
    return parser


def _check(arguments: argparse.Namespace) -> None:
    """That the flags make one of the command's forms, and none is idle. The dates are parsed in place."""
    given = [
        name
        for name, value in vars(arguments).items()
        if value is not None and value is not False and value != []
    ]
    for_quotes = {*quote_options(arguments), "quotes", "run", "modules", "prices", "csv", "json", *CARRY}
    only_quotes = set(quote_options(arguments)) - {*reader_options(arguments), *OPTION}
    for applies, idle, reason in (
        (arguments.quotes, set(given) - for_quotes, "--quotes gives the hedge of one of each option"),
        (not arguments.quotes, only_quotes, "There are no --quotes to read"),
        (arguments.book, OPTION, "--book gives each option's terms"),
        (not arguments.book, BOOK, "There is no --book to read"),
        (arguments.run, ["fit"], "RUN names the hedger"),
    ):
        if applies and (names := [name for name in given if name in idle]):
            raise InputError(f"{reason}. Leave out {spelling(names[0])}.")
    if arguments.modules and arguments.run is None:
        raise InputError("--import is for the classes of a saved hedger. Give its RUN, or leave it out.")
    if arguments.quotes:
        return
    if not (arguments.prices or arguments.ticker):
        raise InputError("Give the underlying's closes, as --prices FILE or --ticker SYMBOL.")
    if arguments.book is None and (set(given) & set(OPTION) or arguments.run in (None, "pretrained")):
        if missing := [f"--{name}" for name in OPTION[:2] if name not in given]:
            raise InputError(
                f"Give the option's {' and '.join(missing)}, as in --strike 5900 --expiry 2025-07-31, "
                "or a --book."
            )
    elif arguments.book is None and arguments.start is None:
        raise InputError("Give --strike and --expiry, or --start for the option that RUN was trained for.")
    for name in ("start", "expiry"):
        if (date := getattr(arguments, name)) is not None:
            setattr(arguments, name, parse_date(name, date))
    if (file := arguments.plot) is not None:
        if file.suffix.lower() not in PICTURES:
            raise InputError(f"--plot takes a file that ends in {', '.join(PICTURES)}; got {file}.")
        if file.is_dir() or not os.access(file.parent, os.W_OK):
            raise InputError(f"--plot cannot write {file}. Name a file in a folder that exists and is yours.")


def _for_prices(arguments: argparse.Namespace) -> "Answer":
    # Files come first: a mistake in one is known before torch has loaded.
    if arguments.book is None:
        prices = [
            read_history(one, arguments.calendar, **reader_options(arguments)) for one in arguments.prices
        ]
    else:
        book, prices = book_and_prices(arguments)
    implied = None if arguments.implied is None else read_history(arguments.implied, ROWS)

    from deep_kernel_hedging.cli.hedge_fit import fit
    from deep_kernel_hedging.live import answer
    from deep_kernel_hedging.live.book import Holdings, options_and_shares
    from deep_kernel_hedging.live.contract import Contract
    from deep_kernel_hedging.live.terms import Terms

    own_option = arguments.book is None and arguments.strike is None
    hedger, source = (named_hedger(arguments), None) if own_option else (None, _named_source(arguments))
    download = partial(_download, start=arguments.start, whole=not own_option)
    history = as_history(prices + [download(ticker, arguments.calendar) for ticker in arguments.ticker])
    if arguments.implied_ticker is not None:
        implied = download(arguments.implied_ticker, ROWS)
    terms = Terms(*(getattr(arguments, name) for name in CARRY), arguments.volatility, implied)
    if hedger is not None:
        return answer.for_own_option(hedger, arguments.run, history, arguments.start, terms, arguments.held)
    if arguments.book is None:
        given = {
            name: value for name in (*OPTION, "start") if (value := getattr(arguments, name)) is not None
        }
        holdings = Holdings([Contract(**given)], history, held=arguments.held, alone=True)
    else:
        contracts, held = options_and_shares(book.content, arguments.held)
        holdings = Holdings(contracts, history, arguments.start, held)
        print(*book.remarks, sep="\n", file=sys.stderr)
    return answer.for_holdings(holdings, terms, source, fit if arguments.fit else None)


def _named_source(arguments: argparse.Namespace) -> "PositionSource | None":
    from deep_kernel_hedging.live.sources import PRETRAINED, pretrained, source_of

    if arguments.run in (None, PRETRAINED):
        return arguments.run and pretrained()
    from deep_kernel_hedging.records.record import RUN, RunRecord
    from deep_kernel_hedging.tracking.lookup import run_files

    hedger, until = named_hedger(arguments), None
    with suppress(InputError), run_files(arguments.run, RUN) as folder:
        until = record.trained_until or None if (record := RunRecord.find(folder)) else None
    return source_of(hedger, arguments.run, until)


def _for_quotes(arguments: argparse.Namespace) -> "Answer":
    from deep_kernel_hedging.live.answer import for_quotes
    from deep_kernel_hedging.live.quotes import quote_terms
    from deep_kernel_hedging.live.terms import Terms
    from deep_kernel_hedging.readers.quotes import read_quotes

    closes = [*arguments.prices, *filter(None, [arguments.underlying_file])]
    if arguments.run is None or closes[1:]:
        raise InputError(
            "--quotes takes a RUN of experiment=listed_options, and one file of --prices at most."
        )
    hedger = named_hedger(arguments)
    terms = quote_terms(hedger, Terms(*(getattr(arguments, name) for name in CARRY)))
    options = quote_options(arguments) | {"underlying_file": next(iter(closes), None)}
    quotes = read_quotes(arguments.quotes, rate=terms.interest, dividend_yield=terms.payout, **options)
    return for_quotes(hedger, arguments.run, quotes, terms)


def _download(ticker: str, calendar: str | None, start: pd.Timestamp | None, whole: bool) -> History:
    """The years before `start`, or the `whole` history. Where that has a gap, the closes after it."""

    def since(first: pd.Timestamp | None) -> History:
        return download_history(ticker, first and f"{first:%Y-%m-%d}", refresh=True, calendar=calendar)

    if start and not whole:
        with suppress(IncompleteError):  # the ticker may be younger
            return since(start - LOOK_BACK)
    try:
        return since(None)
    except IncompleteError as error:
        if error.resumes is None or error.resumes > (start or pd.Timestamp.now()) - SHORTEST_PAST:
            raise
        history = since(error.resumes)
        warn(f"Yahoo's closes of {ticker} have a gap before {error.resumes:%Y-%m-%d}, so they start there.")
        return history
