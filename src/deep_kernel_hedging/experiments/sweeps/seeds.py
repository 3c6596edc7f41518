"""One composition for all the seeds of a config, since composing takes a tenth as long as a fit."""

import pickle
import re
import zlib
from itertools import islice
from typing import Any

import cloudpickle
from hydra.core.config_loader import ConfigLoader
from omegaconf import DictConfig

import deep_kernel_hedging.experiments.config.composition  # noqa: F401  (a worker needs its resolvers)

_SEED = re.compile(r"seed=(\d+)")
MOST_SENT = 500  # configs, of 5 kB each, that go with every job. A worker composes any other itself.


class SeedLoader:
    """Stands in for Hydra's loader with a launcher, which only calls `load_sweep_config`."""

    def __init__(self, loader: ConfigLoader) -> None:
        self.loader, self.composed = loader, dict[tuple[str, ...], bytes]()

    def __getstate__(self) -> dict[str, Any]:
        return {"loader": self.loader, "composed": dict(islice(self.composed.items(), MOST_SENT))}

    def load_sweep_config(self, master_config: DictConfig, overrides: list[str]) -> DictConfig:
        key = tuple("seed" if _SEED.fullmatch(one) else one for one in overrides)
        if key not in self.composed:
            config = self.loader.load_sweep_config(master_config, list(overrides))
            self.composed[key] = zlib.compress(cloudpickle.dumps(config))  # plugins are imported anew
        config = pickle.loads(zlib.decompress(self.composed[key]))
        for match in filter(None, map(_SEED.fullmatch, overrides)):
            job, before = config.hydra.job, f"seed={config.seed}"
            job.override_dirname = re.sub(rf"(?<![\w.]){before}\b", match[0], job.override_dirname)
            config.seed, config.hydra.overrides.task = int(match[1]), list(overrides)
        return config
