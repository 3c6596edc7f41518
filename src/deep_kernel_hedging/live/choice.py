"""Which hedger answers when the user names none, and what it answered yesterday."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

import pandas as pd

from deep_kernel_hedging.errors import InputError, spelling, warn
from deep_kernel_hedging.history.base import History, on_calendar
from deep_kernel_hedging.history.inference import infer_calendar
from deep_kernel_hedging.live.book import Holdings
from deep_kernel_hedging.live.fitted import FOLDER, Fits, asked_for, kept
from deep_kernel_hedging.live.sources import PRETRAINED, PositionSource, pretrained, source_of
from deep_kernel_hedging.live.terms import Terms
from deep_kernel_hedging.records.record import RunRecord

# Trains a hedger for expiries of so many trading days, and returns the folder of its run.
Train = Callable[[Fits, int], Path]
LATEST_KEPT = 5  # starts that are searched for a hedger that may have served yesterday


def choose(holdings: Holdings, terms: Terms, train: Train | None) -> PositionSource:
    """With `train`, a hedger of this history. Otherwise the pretrained one, or an older default."""
    run = _kept_run(holdings, terms, fit=train is not None)
    if run is None and train is not None and holdings.lives:
        run = train(_fits(holdings, terms), _longest(holdings))
    return pretrained() if run is None else _load(run)


def _fits(holdings: Holdings, terms: Terms) -> Fits:
    return Fits(holdings.history, terms.implied, min(life.start for life in holdings.lives.values()))


def _longest(holdings: Holdings) -> int:
    return max(life.steps for life in holdings.lives.values())


def _kept_run(holdings: Holdings, terms: Terms, fit: bool) -> Path | None:
    if not holdings.lives:
        return None
    own, steps = _fits(holdings, terms), _longest(holdings)
    if fit:
        return next(iter(own.runs(steps)), None)
    # The hedger of an option that has expired goes on serving the rest of its book.
    dates = holdings.history.closes.index
    starts = {one.start for one in holdings.contracts if one.start and dates[0] <= one.start <= own.start}
    starts = {own.start, *dates[dates.searchsorted(list(starts))]}
    runs = (run for one in kept(own.history, own.implied) if one.start in starts for run in one.runs(steps))
    return next((run for run in runs if not asked_for(run).exists()), None)


def _load(run: Path) -> PositionSource:
    from deep_kernel_hedging.training.saved import load_hedger

    hedger, record = load_hedger(run), RunRecord.find(run)
    if getattr(hedger, "share", 0) == 1:
        warn(
            "The history gave no evidence for a learned correction, so the position is the delta at a "
            "volatility that remembers a year."
        )
    return source_of(hedger, str(run), record.trained_until or None if record else None)


def yesterday(
    holdings: Holdings, terms: Terms, source: PositionSource, chosen: bool, fit: bool
) -> tuple[pd.Series, str] | None:
    """Each option's position in yesterday's answer and a remark, where today's accounts would give another.

    That is so if `source` was `chosen` and yesterday's choice differed, or the inferred calendar has changed.
    """
    history, day = holdings.history, holdings.yesterday
    if not (older := [number for number, life in holdings.lives.items() if life.start <= day]):
        return None
    with warnings.catch_warnings(action="ignore"), suppress(InputError):  # with which there was no answer
        past = _as_known_yesterday(history)
        was, now = past.calendar.name, history.calendar.name
        if was == now and not (chosen and FOLDER.is_dir()):
            return None
        numbers = [number for number, one in enumerate(holdings.contracts) if (one.start or day) <= day]
        before = Holdings([holdings.contracts[number] for number in numbers], past)
        run, change = _kept_run(before, terms, fit), f"The dates now show the calendar {now}, and not {was}"
        if chosen and (run or not fit) and (name := str(run or PRETRAINED)) != source.name:
            change = f"The hedger has changed from {name} to {source.name}"
            source = _load(run) if run else pretrained()
        elif was == now:
            return None
        positions = before.accounts(source, terms).options["position"].set_axis(numbers)
        return positions[older], (
            f"{change}. Today's trade is from the answer of {day:%Y-%m-%d} as it was then, and the earlier "
            "rows and the profit are worked out anew."
        )
    return None


def _as_known_yesterday(history: History) -> History:
    closes, name = history.closes.iloc[:, 0], history.calendar.name
    # The history has lost the rows of holidays, so its closes alone may not show even today's calendar.
    if history.named or infer_calendar(closes[:-1]).name == name or infer_calendar(closes).name != name:
        return history[:-1]
    return on_calendar(closes[:-1], None, history.faults)


def passed_over(history: History, terms: Terms) -> Iterator[str]:
    """A remark for the pretrained hedger's answer, if a hedger of this history may have given yesterday's."""
    for fits in islice(kept(history, terms.implied), LATEST_KEPT):
        for run in fits.runs(history.days_between(fits.start, history.days[-1]) - 1)[:1]:
            yield (
                f"This answer is the pretrained hedger's, and not that of {run}, which was trained on these "
                f"prices. If you followed that one, give {spelling('held')} for the trade that changes over."
            )
            return
