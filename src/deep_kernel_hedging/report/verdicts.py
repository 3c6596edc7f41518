"""What a table, or a section of tables, comes to, in a sentence."""

import statistics
from collections import defaultdict
from collections.abc import Sequence

from deep_kernel_hedging.report.artifacts import read_history
from deep_kernel_hedging.report.comparison import Comparison
from deep_kernel_hedging.report.rows import Row
from deep_kernel_hedging.report.runs import Selection
from deep_kernel_hedging.report.sections import Section

WORDS = {"mse": "MSE", "cvar95": "CVaR", "indifference_price": "indifference price"}
MOST_NAMED = 3  # rivals
BLACK_SCHOLES = "Black-Scholes'"
ONLY_BASELINE = "Only Black-Scholes was run here."


def table_verdict(table: Comparison) -> str:
    metric = table.own[0].trained_for
    if not (hedgers := _hedgers(table, metric)):
        return ONLY_BASELINE
    best = min(hedgers, key=lambda row: row.mean(metric) or 0)
    rivals = [row for row in hedgers if row is not best]
    sentence, interval = _standing(best, metric, alone=not rivals), best.ratios.get(metric)
    if table.too_short:
        return f"{sentence}, but there are too few independent test paths to trust that."
    if metric not in best.intervals or (best.ratio(metric) is not None and interval is None):
        return f"{sentence}; no interval can be given for that."
    if best.is_behind(metric):
        clear = interval and interval.low > 1
        return (
            f"{sentence}, {'and the interval bears' if clear else 'but the interval does not bear'} that out."
        )
    open_to = [row.name for row in rivals if not table.beats(best, row, metric)]
    borne_out = ["every other hedger"] if rivals and not open_to else []
    if interval:
        (borne_out if interval.high < 1 else open_to).insert(0, "Black-Scholes")
    if borne_out:
        sentence += f", and the intervals bear out its lead over {_listed(borne_out)}"
    if open_to:
        sentence += ", but not over " if borne_out else ", but the intervals do not bear out its lead over "
        sentence += _listed(open_to, "or")
    return f"{sentence}."


def _standing(best: Row, metric: str, *, alone: bool) -> str:
    """Who is best, and by how much."""
    subject, whose = f"{best.name} is best: it", BLACK_SCHOLES
    if best.is_behind(metric):
        nearest = best.name if alone else f"the nearest hedger, {best.name},"
        subject, whose = f"Black-Scholes is best: {nearest}", "its"
    ratio, theirs = best.ratio(metric), best.baseline.mean(metric)
    if ratio is not None:
        interval = best.ratios.get(metric)
        ends = f" (95% interval {interval.low:.2f} to {interval.high:.2f})" if interval else ""
        return f"{subject} has {ratio:.2f} times {whose} {WORDS[metric]}{ends}"
    against = "no Black-Scholes hedge to compare" if theirs is None else f"{theirs:.3g} for Black-Scholes"
    subject = best.name if alone and theirs is None else subject
    return f"{subject} has the {WORDS[metric]} {best.mean(metric):.3g}, with {against}"


def section_verdict(section: Section) -> str:
    tables = section.comparisons
    if len(tables) == 1:
        return table_verdict(tables[0])
    metric = tables[0].own[0].trained_for
    entries: dict[str, dict[Comparison, Row]] = defaultdict(dict)
    for table in tables:
        for row in (row for row in _hedgers(table, metric) if row not in table.guests):
            entries[row.name][table] = row
    if not entries:
        return ONLY_BASELINE
    name = _best(entries, metric)
    found, word = entries[name], WORDS[metric]
    scope = f"{len(found)} of " * (len(found) < len(tables)) + f"the {len(tables)} {_noun(section)}"
    wins = sum(table.winner(metric) is row for table, row in found.items())
    outright = (
        f" They put it ahead of every other hedger too in {wins or 'none'}." if len(entries) > 1 else ""
    )
    ratios = [row.ratio(metric) or 0 for row in found.values()]
    if min(ratios) <= 0:
        lowest = sum(row in table.lowest(metric) for table, row in found.items())
        return (
            f"{name} is best: it was run for {scope}, and has the lowest {word} in {lowest or 'none'}, "
            f"which the intervals bear out in {wins or 'none'}. There is no ratio to Black-Scholes."
        )
    mean = statistics.geometric_mean(ratios)
    sure = [
        row.ratios[metric] for table, row in found.items() if metric in row.ratios and not table.too_short
    ]
    ahead, behind = sum(one.high < 1 for one in sure), sum(one.low > 1 for one in sure)
    lead = f"{name} is best: over {scope} it" if mean < 1 else f"Black-Scholes is best: over {scope}, {name}"
    standing = (
        f"{lead} has {mean:.2f} times {BLACK_SCHOLES if mean < 1 else 'its'} {word} as a geometric mean, and "
        f"{max(ratios):.2f} at worst."
    )
    if not sure:
        return f"{standing} No interval can be given for that."
    return (
        f"{standing} The intervals put it ahead of Black-Scholes in {ahead or 'none'}"
        f"{f', and behind in {behind}' if behind else ''}.{outright if ahead else ''}"
    )


def study_verdict(selection: Selection) -> str:
    assert selection.study
    points = list(read_history(selection.store, selection.study, "distance_mean").items())
    ends = [f"{distance:.2g} with {size:,}" for size, distance in dict([points[0], points[-1]]).items()]
    return f"The mean squared distance from the exact kernel's positions is {_listed(ends)} random features."


def _noun(section: Section) -> str:
    if section.history_sets == [sorted(section.comparisons, key=lambda one: one.history)]:
        return "histories"
    return "years" if section.walks_forward and len(section.series) == 1 else "tables"


def _hedgers(table: Comparison, metric: str) -> list[Row]:
    return [row for row in table.rows if row.values(metric) and not row.is_yardstick]


def _best(entries: dict[str, dict[Comparison, Row]], metric: str) -> str:
    """The hedger with the most tables stands until another does better in the tables that have both."""

    def score(rows: Sequence[Row]) -> float:
        values = [row.mean(metric) or 0 for row in rows]
        return statistics.geometric_mean(values) if min(values) > 0 else min(statistics.fmean(values), 0)

    best, *others = sorted(entries, key=lambda name: (-len(entries[name]), name))
    for other in others:
        if both := entries[best].keys() & entries[other].keys():
            best = min(best, other, key=lambda name: score([entries[name][table] for table in both]))
    return best


def _listed(names: Sequence[str], last: str = "and") -> str:
    names = [*names[:MOST_NAMED], f"{len(names) - MOST_NAMED} more"] if len(names) > MOST_NAMED + 1 else names
    return f"{', '.join(names[:-1])} {last} {names[-1]}" if len(names) > 1 else names[0]
