"""From a command line's overrides to configs, through Hydra."""

import copy
import difflib
import re
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.core_plugins.basic_sweeper import BasicSweeper
from hydra._internal.hydra import Hydra
from hydra._internal.utils import create_config_search_path
from hydra.core.config_search_path import SearchPathQuery
from hydra.core.global_hydra import GlobalHydra
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override
from hydra.core.utils import setup_globals
from hydra.errors import HydraException, MissingConfigException
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.experiments.overrides import tidy

MAX_RUNS = 100_000
_PACKAGE = Path(__file__).parents[1]
CONF = (
    _PACKAGE / "conf" if (_PACKAGE / "conf").is_dir() else _PACKAGE.parents[1] / "conf"
)  # wheel, or checkout

_SEED = re.compile(r"seed=(\d+)")
_HYDRAS = re.compile(r"[+~]*hydra[./]")
_composed: dict[tuple[str, ...], DictConfig] = {}


class SweepLoader(ConfigLoaderImpl):
    """Composes once for all the seeds of a config, since composing takes a tenth as long as a fit."""

    def load_sweep_config(self, master_config: DictConfig, sweep_overrides: list[str]) -> DictConfig:
        return copy.deepcopy(self.borrow(master_config, sweep_overrides))

    def borrow(self, master_config: DictConfig, overrides: list[str]) -> DictConfig:
        """A run's config, which the next call may change."""
        register_resolvers()
        key = (master_config.hydra.sweep.dir, *without_seed(overrides))
        if key not in _composed:
            if len(_composed) >= 8:
                del _composed[next(iter(_composed))]
            _composed[key] = super().load_sweep_config(master_config, overrides)
        config = _composed[key]
        for match in filter(None, map(_SEED.fullmatch, overrides)):
            config.seed = int(match[1])
            config.hydra.overrides.task = list(overrides)
            config.hydra.job.override_dirname = ",".join(sorted(overrides))
        return config


def without_seed(overrides: Sequence[str]) -> tuple[str, ...]:
    return tuple("seed" if _SEED.fullmatch(one) else one for one in overrides)


def register_resolvers() -> None:
    setup_globals()
    OmegaConf.register_new_resolver("suffix", lambda: uuid.uuid4().hex[:4], use_cache=True, replace=True)


@contextmanager
def open_hydra(config_dir: str | None = None, config_path: str | None = None) -> Iterator[Hydra]:
    """Hydra on the packaged config, or on `config_path`, with `config_dir` searched too."""
    search_path = create_config_search_path(f"file://{Path(config_path or CONF).absolute()}")
    if config_dir is not None:
        if not Path(config_dir).is_dir():
            raise InputError(f"The config folder {config_dir} does not exist.")
        extra = f"file://{Path(config_dir).absolute()}"
        search_path.prepend("command-line", extra, SearchPathQuery(provider="schema"))
    register_resolvers()
    hydra = Hydra("train", SweepLoader(search_path))
    GlobalHydra.instance().initialize(hydra)
    try:
        yield hydra
    finally:
        GlobalHydra.instance().clear()
        _composed.clear()


def sweep_config(hydra: Hydra, config_name: str, overrides: Sequence[str], first: list[str]) -> DictConfig:
    """The config of the sweep as a whole, which is that of its `first` run.

    Hydra would leave a swept group at its default, which may lack keys that every option of the sweep has.
    """
    config = hydra.compose_config(config_name, [*filter(_HYDRAS.match, overrides), *first], RunMode.MULTIRUN)
    config.hydra.overrides.task = [one for one in overrides if not _HYDRAS.match(one)]
    return config


def grid(hydra: Hydra, config_name: str, overrides: Sequence[str]) -> list[list[str]]:
    """The overrides of each run. A preset's own grid comes first, so the command line replaces its axes."""

    def parse(texts: Sequence[str]) -> list[Override]:
        return OverridesParser.create(config_loader=hydra.config_loader).parse_overrides(list(texts))

    own = [one for one in overrides if not _HYDRAS.match(one)]
    presets = [one for one in own if one.startswith("experiment=")]
    rest = [one for one in own if one not in presets]
    runs: list[list[str]] = []
    for preset in BasicSweeper.split_arguments(parse(presets), None)[0]:
        chosen = [*filter(_HYDRAS.match, overrides), *preset]
        params = hydra.compose_config(config_name, chosen, RunMode.MULTIRUN).hydra.sweeper.get("params") or {}
        axes = parse([*preset, *(tidy(f"{key}={values}") for key, values in params.items()), *rest])
        size = 1
        for axis in {axis.key_or_group: axis for axis in axes}.values():
            if axis.is_discrete_sweep():
                size *= sum(1 for _ in zip(range(MAX_RUNS + 1), axis.sweep_iterator(), strict=False))
        if not 0 < size <= MAX_RUNS:
            raise InputError(
                f"A sweep has 1 to {MAX_RUNS:,} runs, and this one has {'more' if size else 'none'}."
            )
        runs += BasicSweeper.split_arguments(axes, None)[0]
    return runs


@contextmanager
def explained(hydra: Hydra, config_name: str, overrides: Sequence[str]) -> Iterator[None]:
    """Turn Hydra's complaints about `overrides` into a line or two."""
    try:
        yield
    except MissingConfigException as error:
        group, _, name = (error.missing_cfg_file or "").rpartition("/")
        if not error.options:
            raise InputError(str(error).splitlines()[0]) from error
        raise InputError(f"There is no {group}={name}. {suggest(name, error.options)}") from error
    except (HydraException, OmegaConfBaseException) as error:
        text = str(error)
        if match := re.match(r"Could not override '([^']+)'", text):
            raise InputError(_unknown_key(hydra, config_name, overrides, match[1])) from error
        if match := re.match(r"Ambiguous value for argument '(.+)'", text):
            raise InputError(f"{match[1]} has several values. Add -m to sweep over them.") from error
        cause = f" {str(error.__cause__).splitlines()[0]}" if str(error.__cause__ or "") else ""
        raise InputError(f"{' '.join(text.splitlines()[:2])}{cause}") from error
    except ValueError as error:
        if not str(error).startswith("Config group override"):
            raise
        raise InputError("A group takes the name of an option. `dkh train --help` lists them.") from error


def _unknown_key(hydra: Hydra, config_name: str, overrides: Sequence[str], key: str) -> str:
    groups = hydra.config_loader.list_groups("")
    chosen = [one for one in overrides if one.partition("=")[0] in groups]
    try:
        node = hydra.compose_config(config_name, chosen, RunMode.MULTIRUN)
    except HydraException:
        return f"There is no key {key}. `dkh train --help` lists them."
    *parents, name = key.split(".")
    path = ""
    for parent in parents:
        if not isinstance(node.get(parent), DictConfig):
            name = parent
            break
        node, path = node[parent], f"{path}{parent}."
    names = [
        f"{path}{one}" for one in [*node, *([] if path else ["experiment", "debug"])] if one != "_target_"
    ]
    context = f" with {' '.join(chosen)}" if chosen else ""
    return f"There is no key {key}{context}. {suggest(path + name, names)}"


def suggest(wrong: str, names: Sequence[str]) -> str:
    close = difflib.get_close_matches(wrong, names, n=1)
    return f"{f'Did you mean {close[0]}? ' if close else ''}The choices are: {', '.join(names) or 'none'}."
