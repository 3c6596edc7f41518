"""Sort the rows into sections and comparisons, and make every name tell its owner from the others."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from deep_kernel_hedging.report.comparison import Comparison
from deep_kernel_hedging.report.defaults import Defaults, same
from deep_kernel_hedging.report.rows import Row, baseline_of, describe, words
from deep_kernel_hedging.report.runs import Selection, counted

T = TypeVar("T")
_UNFITTED = ("reference", "zero", "fixed")  # rules for v0 that ignore the training paths


@dataclass(frozen=True)
class Section:
    """One market, payoff and loss."""

    title: str
    comparisons: list[Comparison]

    @property
    def rows(self) -> list[Row]:
        return [row for comparison in self.comparisons for row in comparison.rows]

    @property
    def walks_forward(self) -> bool:
        return self.rows[0].year is not None

    @property
    def series(self) -> list[list[Comparison]]:
        """The comparisons that differ only by training size, or only by year."""
        return grouped(self.comparisons, lambda comparison: comparison.paths)

    @property
    def history_sets(self) -> list[list[Comparison]]:
        """The comparisons that differ only by their prices, where there are several."""

        def rest(one: Comparison) -> Hashable:
            first = one.own[0]
            return first.steps, first.year, first.params.get("data.n_train"), *first.period

        sets = grouped((one for one in self.comparisons if one.history), rest)
        return [sorted(found, key=lambda one: one.history) for found in sets if len(found) > 1]


def grouped(items: Iterable[T], key: Callable[[T], Hashable]) -> list[list[T]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return list(groups.values())


def make_sections(selection: Selection) -> list[Section]:
    defaults = Defaults()
    rows = [describe(runs, defaults) for runs in selection.groups]
    rows.sort(
        key=lambda row: (row.problem, row.steps, row.year or 0, row.history, row.n_train, _test_set(row))
    )
    sections = [_section(own, defaults) for own in grouped(rows, lambda row: (row.problem, row.year is None))]
    for section in sections:
        for comparison in section.comparisons:
            comparison.measure(selection.store)
    return sorted(sections, key=lambda one: (one.walks_forward, -len(one.comparisons), one.title))


def _test_set(row: Row) -> str:
    return row.tags.get("dkh.test_set", row.tags["dkh.group"])


def _section(rows: list[Row], defaults: Defaults) -> Section:
    comparisons = []
    for shared in grouped(rows, lambda row: (row.steps, row.year, _test_set(row))):
        first = shared[0]
        maturity = min(row.maturity for row in shared)
        paths = ", ".join([maturity, *sorted({word for row in shared for word in row.source})])
        # Hedgers that may use all of a history are rivals, whatever they add to it or keep for validation.
        whole = first.year or first.tags.get("dkh.overlapping") == "true"
        for own in grouped(shared, lambda row: row.params.get("data.n_train") if whole else row.n_train):  # noqa: B023
            fewest, most = min(row.n_train for row in own), max(row.n_train for row in own)
            size = f"{fewest:,} to " * (fewest < most) + counted(most, "training path")
            if first.year:
                limited = own[0].params.get("data.n_train", "").isdecimal()
                size = f"year {first.year}" + f", {size}" * limited
            comparisons.append(Comparison(paths, size, own, first.history))
    _tell_paths_apart(comparisons)
    _tell_rows_apart(comparisons, defaults)
    for shared_paths in grouped(comparisons, lambda one: (one.paths, _test_set(one.rows[0]))):
        _add_baselines(shared_paths, defaults)
    return Section(rows[0].problem + (", walk-forward" if rows[0].year else ""), comparisons)


def _tell_paths_apart(comparisons: list[Comparison]) -> None:
    """Such as a price file whose test period was revised."""
    for namesakes in grouped(comparisons, lambda one: (one.paths, one.rows[0].year)):
        if len({_test_set(one.rows[0]) for one in namesakes}) > 1:
            for one in namesakes:
                one.paths += (which := f", test set {_test_set(one.rows[0])[:6]}")
                one.history += one.history and which


def _tell_rows_apart(comparisons: list[Comparison], defaults: Defaults) -> None:
    def clashes() -> list[list[Row]]:
        return [
            rows for one in comparisons for rows in grouped(one.rows, lambda row: row.label) if len(rows) > 1
        ]

    def tag(row: Row, name: str) -> str:
        return row.tags.get(f"dkh.{name}", "unknown")

    for rows in clashes():
        settings = [defaults.settings(row.params) for row in rows]
        keys = {key for one in settings for key in one if not same(one.get(key), settings[0].get(key))}
        keys |= {
            key for one in settings for key in settings[0] if key not in one and settings[0][key] != "None"
        }
        for row in rows:
            row.terms = row.terms + words({key: row.params.get(key, "None") for key in keys}, whole=True)
    # A version is named at every size and year, so that each keeps its own line in the figures.
    versioned = {rows[0].label for rows in clashes() if len({tag(row, "code") for row in rows}) > 1}
    for row in (row for one in comparisons for row in one.rows if row.label in versioned):
        row.terms = [*row.terms, f"code {tag(row, 'code')[:6]}"]
    for name, length in (("data", 6), ("group", 16)):
        for rows in clashes():
            if len({tag(row, name) for row in rows}) > 1:
                for row in rows:
                    row.terms = [*row.terms, f"{name} {tag(row, name)[:length]}"]


def _add_baselines(comparisons: list[Comparison], defaults: Defaults) -> None:
    """Black-Scholes joins every training size: from its own runs, or else as the other runs measured it."""
    rows = [row for one in comparisons for row in one.rows]
    run_alone = [row for row in rows if row.is_baseline and row.v0_rule.startswith(_UNFITTED)]
    for one in comparisons:
        beside = [baseline_of(row, defaults) for row in one.rows if not row.is_baseline]
        present = [row for row in one.rows if row.is_baseline]
        for guest in [*run_alone, *filter(None, beside)]:
            if not any(_stands_for(row, guest) for row in present + one.guests):
                one.rows.append(guest)
                one.guests.append(guest)
        one.rows.sort(key=lambda row: row.order)


def _stands_for(row: Row, guest: Row) -> bool:
    """Whether `row` is already that hedge. A twin in the table would leave it no chance to win."""
    if row.label == guest.label:
        return True
    return guest.prefix != "test" and row.is_baseline and row.mean("mse") == guest.mean("mse")
