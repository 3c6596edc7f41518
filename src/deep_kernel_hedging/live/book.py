"""Several options on one underlying."""

import os
import warnings
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from deep_kernel_hedging.errors import DataWarning
from deep_kernel_hedging.hedgers.base import Hedger, check_hedger
from deep_kernel_hedging.history.alignment import Prices, as_history
from deep_kernel_hedging.history.base import History
from deep_kernel_hedging.history.periods import Date, parse_date
from deep_kernel_hedging.live.book_file import read_book
from deep_kernel_hedging.live.contract import Contract, Life, each_named
from deep_kernel_hedging.live.positions import hedge_contract
from deep_kernel_hedging.progress import progress_bar
from deep_kernel_hedging.tables.options import listed

SUMMED = ["position", "bs_delta", "trade"]
WITHOUT_WAIT = 30  # options; a longer book gets a progress bar


def hedge_book(
    hedger: Hedger,
    prices: Prices,
    book: str | os.PathLike[str] | pd.DataFrame | Sequence[Contract],
    start: Date | None = None,
    *,
    implied: pd.Series | History | None = None,
    calendar: str | None = None,
) -> pd.DataFrame:
    """What to hold from the last close against each option of `book`, a row an option in its order.

    `book` is what `read_book` takes or gives, and `start` is that of the options without one. After each
    option's terms come the columns of `hedge`, so the net position is the sum of `position`.
    """
    check_hedger(hedger)
    contracts = book if isinstance(book, list | tuple) else read_book(book)
    return Book(contracts, as_history(prices, calendar), start).hedge(hedger, implied)[0]


class Book:
    """Building one checks every row against the prices."""

    def __init__(self, contracts: Sequence[Contract], history: History, start: Date | None = None) -> None:
        self.history, self.today = history, history.closes.index[-1]
        self.contracts = [
            replace(one, place=one.place or f"option {number}") for number, one in enumerate(contracts, 1)
        ]
        if start is not None:  # An option that was over by then has expired, and is no mistake.
            first = parse_date("start", start)
            self.contracts = [
                replace(one, start=first) if one.start is None and one.expiry > first else one
                for one in self.contracts
            ]
        self.lives = each_named(self._life, self.contracts, _name)  # None for an option that is over

    def _life(self, contract: Contract) -> Life | None:
        expiry, start = pd.Timestamp(contract.expiry), contract.start
        # One with a start that expires today still has a position to close.
        over = expiry <= self.today if start is None else pd.Timestamp(start) <= expiry < self.today
        return None if over else contract.life(self.history)

    def hedge(
        self, hedger: Hedger | None, implied: pd.Series | History | None
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The last close with a row an option, and the net of the open options with a row a date."""
        lives = dict(zip(self.contracts, self.lives, strict=True))
        remarks: dict[str, list[Contract]] = defaultdict(list)

        def daily(contract: Contract) -> pd.DataFrame:
            bar.update()
            if hedger is None or lives[contract] is None:
                remarks[f"It expired on {contract.expiry:%Y-%m-%d}, so nothing is held."].append(contract)
                return pd.DataFrame(0.0, [self.today], [*SUMMED, "profit"])
            frame = hedge_contract(hedger, self.history, contract, implied)
            for remark in frame.attrs["remarks"]:
                remarks[remark].append(contract)
            return with_expiry(frame)

        with progress_bar("Options", len(self.lives), "option", show=len(self.lives) > WITHOUT_WAIT) as bar:
            frames = each_named(daily, self.contracts, _name)
        columns = SUMMED + ["total_profit"] * any("total_profit" in frame for frame in frames)
        terms = [(one.kind, one.strike, one.expiry, one.quantity) for one in self.contracts]
        table = pd.DataFrame(terms, columns=["type", "strike", "expiry", "quantity"])
        table[columns] = [frame.iloc[-1].reindex(columns).to_numpy() for frame in frames]
        table.attrs["remarks"] = [self._about(who) + remark for remark, who in remarks.items()]
        for remark in table.attrs["remarks"]:
            warnings.warn(remark, DataWarning, stacklevel=3)
        return table, pd.concat(frames)[[*columns, "profit"]].groupby(level=0).sum()

    def _about(self, some: list[Contract]) -> str:
        if len(some) == 1:
            return f"{_name(some[0])}: "
        return f"{listed(one.place for one in some)}: ".replace("'", "")


def with_expiry(frame: pd.DataFrame) -> pd.DataFrame:
    """The table of `hedge`, with a row for the day of expiry if that has come: the position is closed."""
    rows, notes = frame.copy(), frame.attrs
    rows.attrs = {}
    if "expiry" in notes:
        last = {"position": 0.0, "bs_delta": 0.0, "trade": -frame["position"].iloc[-1]}
        rows.loc[pd.Timestamp(notes["expiry"])] = pd.Series(last | notes).reindex(rows.columns).astype(float)
    return rows


def _name(contract: Contract) -> str:
    return f"{contract.place} ({contract})"
