"""The two pictures of each run.

Ticks and text take matplotlib ten times as long as the data. So the limits are round numbers, which the runs
of a sweep share, and each frame is drawn once.
"""

import io
import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np
import torch
from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from PIL import Image

from deep_kernel_hedging.contracts.listed_option import QuotedPaths
from deep_kernel_hedging.experiments.sample_labels import sample_labels
from deep_kernel_hedging.hedgers.base import Hedger
from deep_kernel_hedging.scenarios import Scenarios

SAMPLE_PATHS = 600
HEDGER, BASELINE = "#1f6fb2", "#e08214"
Limits = tuple[float, float]


@torch.no_grad()
def sample_positions(hedger: Hedger, test: Scenarios) -> dict[str, np.ndarray]:
    """Spot, position and delta of the first asset, [paths, 3], at three dates of some test paths."""
    if isinstance(test.paths, QuotedPaths):
        return _sample_of_quotes(hedger, test, test.paths)
    sample = test[:: -(-len(test) // SAMPLE_PATHS)]
    steps = sample.paths.steps
    dates = [int(steps * share) for share in (0.1, 0.5, 0.9)]
    with hedger.in_eval_mode(), hedger.accelerated(hedger):
        columns = {"spot": sample.paths.spot, "position": hedger.positions(sample)}
    if hedger.problem.task.payoff.has_reference:
        columns["delta"] = sample.delta
    arrays = {name: values[:, dates, 0].float().numpy() for name, values in columns.items()}
    return arrays | {"step": np.array(dates), "steps": np.array(steps)}


def _sample_of_quotes(hedger: Hedger, test: Scenarios, paths: QuotedPaths) -> dict[str, np.ndarray]:
    """The first date of near, middle and far expiries, against spot / strike. `days` has their ranges."""
    places = torch.linspace(0, len(test) - 1, 3 * min(SAMPLE_PATHS, len(test)), dtype=torch.float64).long()
    rows = paths.years[:, 0].argsort(stable=True)[places]
    with hedger.in_eval_mode(), hedger.accelerated(hedger):
        columns = {"spot": 1 / paths.strike[rows], "position": hedger.positions(test[rows])[:, 0, 0]}
    columns |= {"delta": test.delta[rows, 0, 0], "days": (365 * paths.years[rows, 0]).round()}
    arrays = {name: values.reshape(3, -1).T.float().numpy() for name, values in columns.items()}
    return arrays | {
        "days": arrays["days"][[0, -1]].T,
        "step": np.zeros(3, int),
        "steps": np.array(paths.steps),
    }


class _Frame:
    """A figure whose `changing` artists are drawn anew over a copy of the rest."""

    def __init__(self, figure: Figure, changing: list[Artist]) -> None:
        self.canvas, self.changing = FigureCanvasAgg(figure), changing
        for artist in changing:
            artist.set_animated(True)
        self.canvas.draw()
        self.rest = self.canvas.copy_from_bbox(figure.bbox)

    def png(self, *values: Mapping[str, object]) -> bytes:
        """With the properties `values` set on the changing artists, in their order."""
        self.canvas.restore_region(self.rest)
        for artist, properties in zip(self.changing, values, strict=True):
            artist.set(**properties)
            self.canvas.figure.draw_artist(artist)
        buffer = io.BytesIO()
        Image.fromarray(np.asarray(self.canvas.buffer_rgba())).convert("RGB").save(
            buffer, "png", compress_level=1
        )
        return buffer.getvalue()


def positions_picture(sample: Mapping[str, np.ndarray], model: str) -> bytes:
    names = [name for name in ("delta", "position") if name in sample]
    frame = _positions_frame(
        *sample_labels(sample),
        tuple(_round_limits(spots) for spots in sample["spot"].T),
        _round_limits(np.concatenate([sample[name] for name in names])),
        (("Black-Scholes delta", BASELINE), (model, HEDGER))[-len(names) :],
    )
    return frame.png(
        *({"data": (sample["spot"][:, n], sample[name][:, n])} for n in range(3) for name in names)
    )


@lru_cache(maxsize=16)
def _positions_frame(
    titles: tuple[str, ...],
    across: str,
    spots: tuple[Limits, ...],
    positions: Limits,
    kinds: tuple[tuple[str, str], ...],
) -> _Frame:
    figure, lines = Figure(figsize=(9, 3.6), dpi=100), []
    (low, high), margin = positions, 0.03 * np.ptp(positions)
    figure.subplots_adjust(left=0.08, right=0.98, bottom=0.13, top=0.84, wspace=0.12)
    for axes, title, limits in zip(figure.subplots(1, 3, sharey=True), titles, spots, strict=True):
        for label, colour in kinds:
            lines += axes.plot([], [], ".", markersize=3, alpha=0.6, color=colour, label=label)
        axes.set(xlabel=across, xlim=limits, ylim=(low - margin, high + margin))
        axes.set_title(title, fontsize=10, y=1)
        axes.xaxis.set_major_locator(MaxNLocator(4, prune="both"))
    figure.axes[0].set_ylabel("Position")
    legend = figure.legend(
        handles=lines[: len(kinds)], loc="upper center", ncols=2, markerscale=3, frameon=False
    )
    for text in legend.get_texts():
        text.set_parse_math(False)
    return _Frame(figure, list(lines))


def errors_picture(errors: Mapping[str, np.ndarray], model: str) -> bytes:
    pooled = np.concatenate(list(errors.values()))
    limits = _round_limits(np.quantile(pooled, [0.001, 0.999]))
    edges = np.linspace(*limits, 81 if len(pooled) > 5000 else 41)
    labels = {name: label for name, label in (("bs", "Black-Scholes"), ("test", model)) if name in errors}
    # Paths beyond the edges are counted in the outer bins.
    counts = [np.histogram(errors[name].astype(float).clip(*limits), edges)[0] for name in labels]
    frame = _errors_frame(limits, _round_limits(np.array([0, 1.15 * np.max(counts)]))[1], len(labels))
    bars = [{"xy": np.column_stack([edges.repeat(2), np.pad(one.repeat(2), 1)])} for one in counts]
    texts = [{"text": f"{label}, MSE {np.mean(errors[name] ** 2):.2e}"} for name, label in labels.items()]
    return frame.png(*bars, *texts)


@lru_cache(maxsize=16)
def _errors_frame(limits: Limits, top: float, count: int) -> _Frame:
    figure = Figure(figsize=(6.4, 3.6), dpi=100)
    figure.subplots_adjust(left=0.11, right=0.95, bottom=0.14, top=0.97)
    axes, colours = figure.subplots(), (BASELINE, HEDGER)[-count:]
    bars = [axes.fill([0], [0], alpha=0.5, color=colour, linewidth=0)[0] for colour in colours]
    style = {"ha": "right", "va": "top", "fontsize": 9, "parse_math": False, "transform": axes.transAxes}
    texts = [axes.text(0.98, 0.97 - 0.06 * n, "", style, color=colour) for n, colour in enumerate(colours)]
    axes.set(xlabel="Hedging error / first spot (positive is a loss)", xlim=limits)
    axes.set(ylabel="Test paths", ylim=(0, top))
    axes.xaxis.set_major_locator(MaxNLocator(6))
    return _Frame(figure, [*bars, *texts])


def _round_limits(values: np.ndarray) -> Limits:
    """Just outside the values, at multiples of a power of two that is about a sixth of their range."""
    low, high = float(values.min()), float(values.max())
    if high - low <= 1e-6 * abs(high) + 1e-12:
        low, high = low - 0.01, high + 0.01
    step = 2.0 ** round(math.log2((high - low) / 6))
    return math.floor(low / step) * step, math.ceil(high / step) * step
