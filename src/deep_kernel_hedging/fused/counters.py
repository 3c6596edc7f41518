"""Lightning takes a whole epoch for one batch. Steps, logs and checkpoints still count the true batches."""

from typing import Any

from lightning import Trainer


def count_steps(trainer: Trainer, steps: int) -> None:
    """Call inside the batch that took `steps` steps, of which Lightning counts one itself."""
    loop = trainer.fit_loop.epoch_loop
    progress = loop.automatic_optimization.optim_progress.optimizer.step
    for tracker in (progress.total, progress.current):
        tracker.ready += steps - 1
        tracker.completed += steps - 1
    loop._batches_that_stepped += steps - 1


def batch_counts(checkpoint: dict[str, Any]) -> dict[str, int]:
    """The checkpoint's own counts of batches in its epoch. Lightning reads them after `on_fit_start`."""
    progress = checkpoint.get("loops", {}).get("fit_loop", {}).get("epoch_loop.batch_progress", {})
    return progress.get("current", {})


def to_batches(counts: dict[str, int], per_epoch: int) -> None:
    counts.update({name: count * per_epoch for name, count in counts.items()})


def to_epochs(counts: dict[str, int], per_epoch: int) -> str | None:
    """Undo `to_batches`, or say why that cannot be done."""
    if any(count not in (0, per_epoch) for count in counts.values()):
        return "the checkpoint is from inside an epoch"
    counts.update({name: count // per_epoch for name, count in counts.items()})
    return None
