"""`dkh hedge`: the positions of a trained hedger on the user's prices."""

import argparse
import sys
import warnings

import pandas as pd

from deep_kernel_hedging.cli.prices import add_calendar_option, add_reader_options, reader_options
from deep_kernel_hedging.cli.saved_run import add_run_arguments, named_hedger
from deep_kernel_hedging.errors import DataWarning, InputError
from deep_kernel_hedging.history.base import History
from deep_kernel_hedging.history.calendars import ROWS
from deep_kernel_hedging.history.files import read_history
from deep_kernel_hedging.history.periods import parse_date
from deep_kernel_hedging.history.yahoo import WAYS_ON, download_history
from deep_kernel_hedging.text_table import text_table

LOOK_BACK = pd.Timedelta(days=90)  # holds the realised variance's 20 returns on any exchange's calendar


def main(argv: list[str]) -> int:
    arguments = _parser().parse_args(argv)
    start = parse_date("--start", arguments.start)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        # Files come first: a mistake in one is known before torch has loaded.
        prices = [
            read_history(file, arguments.calendar, **reader_options(arguments)) for file in arguments.prices
        ]
        implied = None if arguments.implied is None else read_history(arguments.implied, ROWS)
        hedger = named_hedger(arguments)

        from deep_kernel_hedging.live.option import check_inputs
        from deep_kernel_hedging.live.positions import hedge, suffixes

        has_implied = implied is not None or arguments.implied_ticker is not None
        check_inputs(hedger.problem, len(prices or arguments.ticker), has_implied)
        prices += [_download(ticker, start, arguments.calendar) for ticker in arguments.ticker]
        if arguments.implied_ticker is not None:
            implied = _download(arguments.implied_ticker, start, ROWS)
        frame = hedge(hedger, prices, start, implied=implied)

    assets = suffixes(len(prices))
    if arguments.csv:
        columns = [f"{name}{asset}" for asset in assets for name in ("close", "position", "bs_delta")]
        print(frame[columns].to_csv(date_format="%Y-%m-%d", lineterminator="\n"), end="", flush=True)
    else:
        print(_table(frame), _conclusion(frame, assets), sep="\n\n", flush=True)
    # Last, so that a long table does not scroll them away.
    print(f"Calendar: {frame.attrs['calendar']}", file=sys.stderr)
    for message in dict.fromkeys(str(one.message) for one in caught):
        print(f"Warning: {message}", file=sys.stderr)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="dkh hedge",
        description="Print what to hold on each day against an option sold on DATE.",
    )
    add_run_arguments(parser)
    parser.add_argument(
        "--start", metavar="DATE", required=True, help="the day the option is sold, such as 2024-03-15"
    )
    parser.add_argument(
        "--csv", action="store_true", help="print date,close,position,bs_delta with all digits"
    )
    source = parser.add_mutually_exclusive_group(required=True)
    for flag, name, what in (("--prices", "FILE", "daily closes"), ("--ticker", "SYMBOL", "Yahoo's closes")):
        source.add_argument(
            flag, metavar=name, action="append", default=[], help=f"{what}; one for each asset"
        )
    implied = parser.add_mutually_exclusive_group()
    implied.add_argument(
        "--implied", metavar="FILE", help="implied volatility in percent, if the hedger uses it"
    )
    implied.add_argument("--implied-ticker", metavar="SYMBOL", help="the same from Yahoo, such as ^VIX")
    add_calendar_option(parser)
    add_reader_options(parser)
    return parser


def _download(ticker: str, start: pd.Timestamp, calendar: str | None) -> History:
    try:
        return download_history(ticker, f"{start - LOOK_BACK:%Y-%m-%d}", refresh=True, calendar=calendar)
    except InputError as error:
        raise InputError(str(error).replace(WAYS_ON, "Try again later, or give a file instead.")) from error


def _table(frame: pd.DataFrame) -> str:
    # Money gets the decimals that show a hundredth of a percent of the first close.
    decimals = max(2, 4 - int(f"{frame.iloc[0, 0]:e}".partition("e")[2]))
    columns = {"date": [f"{date:%Y-%m-%d}" for date in frame.index]}
    for name, values in frame.dropna(axis="columns").items():
        form = {"close": ".8g", "profit": f"+z.{decimals}f", "trade": "+z.4f"}.get(
            name.partition("_")[0], "z.4f"
        )
        cells = [format(value, form) for value in values]
        if name.startswith("close"):
            places = max(len(cell.partition(".")[2]) for cell in cells)
            cells = [f"{value:.{min(places, 12)}f}" for value in values]
        columns[name] = [cell.rjust(max(map(len, [name, *cells]))) for cell in cells]
    return text_table(list(columns), list(zip(*columns.values(), strict=True)))


def _conclusion(frame: pd.DataFrame, assets: list[str]) -> str:
    if "expiry" in frame.attrs:
        expiry, payoff, profit = (frame.attrs[name] for name in ("expiry", "payoff", "profit"))
        return f"At expiry on {expiry} the option paid {payoff:.6g}, and the hedge had earned {profit:.6g}."
    first, last = frame.iloc[0], frame.iloc[-1]
    holdings = " and ".join(
        f"{last[f'position{asset}'] * first.iloc[0] / first[f'close{asset}']:z.4f} units"
        + asset.replace("_", " of asset ")
        for asset in assets
    )
    return (
        f"From the close of {frame.index[-1]:%Y-%m-%d}, hold {holdings} for each option sold "
        f"on a notional of {first.iloc[0]:.8g}. Trading days to expiry: {frame.attrs['days_left']}."
    )
