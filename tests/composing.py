"""Spares the tests the work that Hydra repeats for every config. Commands in a subprocess do all of it."""

import functools
import io
import pickle

from hydra._internal import defaults_list
from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.hydra import Hydra
from omegaconf import OmegaConf

from deep_kernel_hedging.experiments.config.composition import CONF, STORED


def remember(patch):
    load, get_mode = OmegaConf.load, Hydra.get_mode
    merge = ConfigLoaderImpl._compose_config_from_defaults_list
    parsed = functools.cache(lambda text: pickle.dumps(load(io.StringIO(text))))
    as_config = functools.cache(lambda choices: OmegaConf.create(dict(choices)))
    merged = {}

    def load_once(file):
        return pickle.loads(parsed(file.read())) if hasattr(file, "read") else load(file)

    def merge_once(loader, defaults, repo):
        """Only the packaged options, since a test's own files and stored configs change."""
        own = any(one.scheme() == "file" and one.path != str(CONF) for one in repo.get_sources())
        if own or any(STORED.rstrip("_") in one.config_path for one in defaults):
            return merge(loader, defaults, repo)
        if (key := tuple((one.config_path, one.package) for one in defaults)) not in merged:
            merged[key] = pickle.dumps(merge(loader, defaults, repo))
        return pickle.loads(merged[key])

    def mode_of_presets(hydra, config_name, overrides):
        """Hydra composes each command an extra time to learn its `hydra.mode`, which only a preset sets."""
        needed = any("experiment=" in one or "hydra.mode" in one for one in overrides)
        return get_mode(hydra, config_name, overrides) if needed else None

    def choices_so_far(overrides, *_):
        return as_config(tuple(overrides.known_choices.items()))

    patch.setattr(OmegaConf, "load", load_once)
    patch.setattr(ConfigLoaderImpl, "_compose_config_from_defaults_list", merge_once)
    patch.setattr(Hydra, "get_mode", mode_of_presets)
    patch.setattr(defaults_list, "_create_interpolation_map", choices_so_far)
