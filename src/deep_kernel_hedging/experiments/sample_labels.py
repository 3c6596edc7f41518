"""The words on a picture of `positions.npz`, for a run and for the report, which loads no torch."""

from collections.abc import Mapping

import numpy as np


def sample_labels(sample: Mapping[str, np.ndarray]) -> tuple[tuple[str, ...], str]:
    """The titles of a sample's panels, and what its `spot` is."""
    if "days" in sample:
        return tuple(
            f"{low:.0f} to {high:.0f} days to expiry" for low, high in sample["days"]
        ), "Spot / strike"
    return tuple(f"Step {step} of {sample['steps']}" for step in sample["step"]), "Spot / first spot"
