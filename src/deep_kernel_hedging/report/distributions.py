"""Figures of what happens path by path: errors and positions."""

import numpy as np
from matplotlib.ticker import MaxNLocator

from deep_kernel_hedging.experiments.sample_labels import sample_labels
from deep_kernel_hedging.report.artifacts import read_arrays
from deep_kernel_hedging.report.comparison import read_errors
from deep_kernel_hedging.report.drawing import (
    BASELINE_GREY,
    Picture,
    Styles,
    finish,
    log_scale,
    panels,
    wrapped,
)
from deep_kernel_hedging.report.rows import BASELINE, Row
from deep_kernel_hedging.tracking.store import Store


def error_distributions(store: Store, shown: dict[str, list[Row]], styles: Styles) -> Picture | None:
    """A panel for each title in `shown`."""
    found = {
        title: errors
        for title, rows in shown.items()
        if (errors := {row: values for row in rows if (values := read_errors(store, row)) is not None})
    }
    if not found:
        return None
    figure, all_axes = panels(len(found))
    for axes, (title, errors) in zip(all_axes, found.items(), strict=True):
        ends = np.array([np.quantile(values, [0.001, 0.999]) for values in errors.values()], dtype=float)
        bins = 60 if next(iter(errors.values())).shape[1] > 5000 else 25
        edges = np.histogram_bin_edges([], bins, (ends.min(), ends.max()))
        for row, values in errors.items():
            density = np.histogram(values, edges)[0] / values.size / np.diff(edges)
            heights = np.where(density > 0, density, np.nan).repeat(2)
            axes.plot(edges.repeat(2)[1:-1], heights, **styles[row])
        log_scale(axes, "y")
        axes.xaxis.set_major_locator(MaxNLocator(5))
        axes.set(title=wrapped(title), xlabel="Hedging error / first spot", ylabel="Density")
    caption = "Hedging errors of all seeds, from the 0.1% to the 99.9% quantile. A positive error is a loss."
    return finish(figure, "errors", caption)


def positions(store: Store, title: str, rows: list[Row], styles: Styles) -> Picture | None:
    samples = {row: read_arrays(store, row.runs[0], "positions.npz") for row in rows}
    samples = {
        row: one for row, one in samples.items() if {"spot", "position", "step", "steps"} <= one.keys()
    }
    if not samples:
        return None
    dates = min(len(sample["step"]) for sample in samples.values())
    figure, all_axes = panels(dates * len(samples), columns=dates, height=2.6 if len(samples) == 1 else 1.9)
    for index, (row, sample) in enumerate(samples.items()):
        titles, across = sample_labels(sample)
        layers = (
            ("delta", BASELINE, BASELINE_GREY),
            ("position", row.name, styles[row]["color"]),
        )
        for date, axes in enumerate(all_axes[index * dates : (index + 1) * dates]):
            for name, label, colour in (layer for layer in layers if layer[0] in sample):
                axes.plot(
                    sample["spot"][:, date],
                    sample[name][:, date],
                    ".",
                    ms=2.5,
                    alpha=0.3 if name == "delta" else 0.7,
                    color=colour,
                )
                axes.plot([], [], "o", color=colour, label=label)
            if date:
                axes.sharey(all_axes[index * dates])
            axes.xaxis.set_major_locator(MaxNLocator(4))
            axes.set(
                title="" if index else titles[date],
                xlabel=across if index == len(samples) - 1 else "",
                ylabel="" if date else "Position",
            )
    caption = f"Positions beside the Black-Scholes delta ({title}): first seed, some test paths."
    return finish(figure, "positions", caption)
