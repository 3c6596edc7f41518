"""The two pictures of each run."""

import io
from collections.abc import Mapping

import numpy as np
import torch
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from deep_kernel_hedging.hedgers.base import Hedger
from deep_kernel_hedging.scenarios import Scenarios

SAMPLE_PATHS = 600
HEDGER, BASELINE = "#1f6fb2", "#e08214"


@torch.no_grad()
def sample_positions(hedger: Hedger, test: Scenarios) -> dict[str, np.ndarray]:
    """Spot, position and delta of the first asset, [paths, 3], at three dates of some test paths."""
    sample = test[:: -(-len(test) // SAMPLE_PATHS)]
    steps = sample.paths.steps
    dates = [int(steps * share) for share in (0.1, 0.5, 0.9)]
    columns = {"spot": sample.paths.spot, "position": hedger.positions(sample)}
    if hedger.problem.task.payoff.has_reference:
        columns["delta"] = sample.delta
    arrays = {name: values[:, dates, 0].float().numpy() for name, values in columns.items()}
    return arrays | {"step": np.array(dates), "steps": np.array(steps)}


def positions_picture(sample: Mapping[str, np.ndarray], model: str) -> bytes:
    figure = Figure(figsize=(9, 3.4))
    figure.subplots_adjust(left=0.07, right=0.99, bottom=0.14, top=0.91, wspace=0.06)
    panels = figure.subplots(1, 3, sharey=True)
    for column, axes in enumerate(panels):
        for name, label, colour in (("delta", "Black-Scholes delta", BASELINE), ("position", model, HEDGER)):
            if name in sample:
                points = sample["spot"][:, column], sample[name][:, column]
                axes.plot(*points, ".", markersize=3, alpha=0.6, color=colour, label=label)
        axes.set_title(f"Step {sample['step'][column]} of {sample['steps']}", fontsize=10, y=1)
        axes.set_xlabel("Spot / first spot")
        axes.xaxis.set_major_locator(MaxNLocator(4))
    panels[0].set_ylabel("Position")
    panels[0].legend(loc="upper left", markerscale=3, fontsize=9)
    return _png(figure)


def errors_picture(errors: Mapping[str, np.ndarray], model: str) -> bytes:
    figure = Figure(figsize=(6.4, 3.6))
    figure.subplots_adjust(left=0.11, right=0.97, bottom=0.14, top=0.97)
    axes = figure.subplots()
    pooled = np.concatenate(list(errors.values()))
    edges = np.histogram_bin_edges(
        pooled, 80 if len(pooled) > 5000 else 40, tuple(np.quantile(pooled, [0.001, 0.999]))
    )
    for name, label, colour in (("bs", "Black-Scholes", BASELINE), ("test", model, HEDGER)):
        if name in errors:
            # Paths beyond the edges are counted in the outer bins.
            counts, _ = np.histogram(errors[name].clip(edges[0], edges[-1]), edges)
            label = f"{label}, MSE {np.mean(errors[name] ** 2):.2e}"
            axes.stairs(counts, edges, fill=True, alpha=0.5, color=colour, label=label)
    axes.set(xlabel="Hedging error / first spot (positive is a loss)", ylabel="Test paths")
    axes.xaxis.set_major_locator(MaxNLocator(6))
    axes.set_ylim(top=1.2 * axes.get_ylim()[1])
    axes.legend(loc="upper right", fontsize=9)
    return _png(figure)


def _png(figure: Figure) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=100, pil_kwargs={"compress_level": 1})
    return buffer.getvalue()
