"""One composition for all the seeds of a config, since composing takes a tenth as long as a fit."""

import copy
import re
import uuid
from collections import defaultdict
from collections.abc import Sequence

from hydra.core.config_loader import ConfigLoader
from omegaconf import DictConfig

import deep_kernel_hedging.experiments.config.composition  # noqa: F401  (a worker needs its resolvers)

_SEED = re.compile(r"seed=(\d+)")
_composed: dict[tuple[str, ...], DictConfig] = {}  # by process, since each job unpickles its own loader


def seeds_together(runs: Sequence[list[str]]) -> list[tuple[int, list[str]]]:
    """Each run with its place, in an order that composes each config once, whichever axis is the seed's."""
    alike = defaultdict(list)
    for place, overrides in enumerate(runs):
        alike[_but_seed(overrides)].append((place, overrides))
    return [run for found in alike.values() for run in found]


def _but_seed(overrides: list[str]) -> tuple[str, ...]:
    return tuple("seed" if _SEED.fullmatch(one) else one for one in overrides)


class SeedLoader:
    """Stands in for Hydra's loader with a launcher, which only calls `load_sweep_config`."""

    def __init__(self, loader: ConfigLoader) -> None:
        self.loader, self.sweep = loader, uuid.uuid4().hex

    def load_sweep_config(self, master_config: DictConfig, sweep_overrides: list[str]) -> DictConfig:
        return copy.deepcopy(self.borrow(master_config, sweep_overrides))

    def borrow(self, master_config: DictConfig, overrides: list[str]) -> DictConfig:
        """A run's config, which the next call may change."""
        key = (self.sweep, *_but_seed(overrides))
        if key not in _composed:
            if len(_composed) >= 8:
                del _composed[next(iter(_composed))]
            _composed[key] = self.loader.load_sweep_config(master_config, list(overrides))
        config = _composed[key]
        for match in filter(None, map(_SEED.fullmatch, overrides)):
            job, before = config.hydra.job, f"seed={config.seed}"
            job.override_dirname = re.sub(rf"(?<![\w.]){before}\b", match[0], job.override_dirname)
            config.seed, config.hydra.overrides.task = int(match[1]), list(overrides)
        return config
