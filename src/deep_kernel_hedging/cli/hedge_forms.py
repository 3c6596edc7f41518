"""The three forms of `dkh hedge`: a contract, a book, and the option that a hedger was trained for."""

import json
import sys
from argparse import Namespace
from contextlib import suppress
from dataclasses import dataclass, replace
from statistics import median_high

import pandas as pd

from deep_kernel_hedging.cli import hedge_text as text
from deep_kernel_hedging.cli.hedge_fit import fitted_run
from deep_kernel_hedging.cli.saved_run import named_hedger
from deep_kernel_hedging.compat.configs import trained_until
from deep_kernel_hedging.contracts.european_call import EuropeanCall
from deep_kernel_hedging.errors import ArgumentError, InputError, warn
from deep_kernel_hedging.hedgers.base import Hedger, check_hedger
from deep_kernel_hedging.hedgers.black_scholes import BlackScholesHedger
from deep_kernel_hedging.hedgers.ensemble import EnsembleHedger
from deep_kernel_hedging.history.base import History
from deep_kernel_hedging.live.book import Book, with_expiry
from deep_kernel_hedging.live.book_file import read_book
from deep_kernel_hedging.live.contract import Contract, Life
from deep_kernel_hedging.live.option import check_inputs
from deep_kernel_hedging.live.positions import hedge, suffixes
from deep_kernel_hedging.live.record import record
from deep_kernel_hedging.tables.options import AmbiguityError
from deep_kernel_hedging.tracking.lookup import run_files
from deep_kernel_hedging.training.saved import load_hedger

NO_CORRECTION = (
    "The history gave no evidence for a learned correction, so the position is the delta at a volatility "
    "that remembers a year."
)


@dataclass(frozen=True)
class Answer:
    text: str
    table: pd.DataFrame  # for --csv
    daily: pd.DataFrame  # for --plot, as is the title
    title: str
    record: str = ""


def given_hedger(arguments: Namespace) -> Hedger | None:
    if arguments.run is None:
        return None
    check_hedger(hedger := named_hedger(arguments))
    has_implied = arguments.implied is not None or arguments.implied_ticker is not None
    check_inputs(hedger.problem, len(arguments.prices or arguments.ticker), has_implied)
    return hedger


def own_option(
    arguments: Namespace, hedger: Hedger | None, history: History, implied: History | None
) -> Answer:
    assert hedger is not None
    frame, assets = (
        hedge(hedger, history, arguments.start, implied=implied),
        suffixes(hedger.problem.n_assets),
    )
    columns = [f"{name}{asset}" for asset in assets for name in ("close", "position", "bs_delta")]
    words = f"{text.daily_table(frame)}\n\n{text.conclusion(frame, assets)}"
    return Answer(words, frame[columns].reset_index(), frame, f"The option sold on {frame.index[0]:%Y-%m-%d}")


def contract(
    arguments: Namespace, hedger: Hedger | None, history: History, implied: History | None
) -> Answer:
    names = ("strike", "expiry", "put", "start", "quantity", "premium")
    terms = {name: value for name in names if (value := getattr(arguments, name)) is not None}
    try:
        option = Contract(**terms)
    except ArgumentError as error:
        raise InputError(f"--{error}") from error
    life = option.life(history)
    hedger, until = _hedger_for([life], arguments.run, hedger, history, implied)
    frame = hedge(hedger, history, implied=implied, **terms)
    past = record(life.served_by(hedger), history, until, implied, "options like this one")
    table = frame.drop(columns=["trade", "profit"]).reset_index()
    title = f"The hedge of {option}, quantity {option.quantity:+,.10g}"
    return Answer(text.contract_answer(option, frame, past), table, with_expiry(frame), title, past)


def book(arguments: Namespace, hedger: Hedger | None, history: History, implied: History | None) -> Answer:
    options = Book(_read_book(arguments), history, arguments.start)
    lives, until, past = [life for life in options.lives if life], None, ""
    if lives:
        hedger, until = _hedger_for(lives, arguments.run, hedger, history, implied)
    table, daily = options.hedge(hedger, implied)
    if hedger is not None and lives:
        usual, kind = lives[0], "options like these"
        if hedger.problem.task.features.any_option:
            usual = replace(usual, steps=median_high(life.steps for life in lives), payoff=EuropeanCall())
            kind = f"at-the-money options of {usual.steps} days"
        past = record(usual.served_by(hedger), history, until, implied, kind)
    words = text.book_answer(table, daily, history.closes.iloc[-1, 0], past)
    return Answer(words, table.drop(columns="trade"), daily, "The net hedge of the book's open options", past)


def _read_book(arguments: Namespace) -> list[Contract]:
    """The reader's flags are for the prices. The book takes only those that it cannot be read without."""
    given: dict[str, str] = {}
    while True:
        try:
            return read_book(arguments.book, **given)
        except AmbiguityError as error:
            if (name := error.args[1]) in given or getattr(arguments, name) is None:
                raise
            given[name] = getattr(arguments, name)


def _hedger_for(
    lives: list[Life], run: str | None, hedger: Hedger | None, history: History, implied: History | None
) -> tuple[Hedger, str | None]:
    """The hedger, and the last day that it learned from: empty if it saw no prices, and None if unknown."""
    start, until = min(life.start for life in lives), None
    if hedger is None:
        run = str(fitted_run(history, implied, start, max(life.steps for life in lives)))
        hedger = load_hedger(run)
        print(f"Hedger: {run}", file=sys.stderr)
        if isinstance(hedger, EnsembleHedger) and hedger.share == 1:
            print(NO_CORRECTION, file=sys.stderr)
    with suppress(OSError, ValueError, KeyError, TypeError), run_files(str(run), "run.json") as folder:
        until = trained_until(json.loads((folder / "run.json").read_text())) or None
    if hedger.problem.market is not None or type(hedger) is BlackScholesHedger:
        return hedger, ""
    if until is not None and until > f"{start:%Y-%m-%d}":
        warn(f"The hedger was trained on prices up to {until}, so it has seen days after the start.")
    return hedger, until
