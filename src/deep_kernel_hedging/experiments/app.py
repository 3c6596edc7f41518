"""The Hydra app. Each job is one run; `callbacks.py` and the sweepers do what comes before and after."""

from typing import Any

import hydra
from omegaconf import DictConfig

from deep_kernel_hedging.experiments.config.composition import CONF


@hydra.main(config_path=str(CONF), config_name="config", version_base="1.3")
def app(config: DictConfig, **from_sweeper: Any) -> float | None:
    """Returns `optimized_metric`, as Hydra's optimising sweepers expect, where the run has it."""
    from deep_kernel_hedging.experiments.one_run.run import run  # --help need not wait for torch

    return run(config, **from_sweeper)
