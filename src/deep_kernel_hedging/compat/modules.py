"""Modules that have moved, under their old names."""

import importlib
import importlib.util
import sys
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

PACKAGE = __name__.partition(".")[0]
_OF_ONE_RUN = "assembly callbacks command identity kernels plan random_features_study retest run"
MOVED = {
    **{f"history.{one}": f"tables.{one}" for one in ("dates", "delimited", "numerals")},
    "history.options": "tables.schema",
    "history.files": "readers.prices",
    "chains.files": "readers.quotes",
    "chains.checks": "readers.quote_checks",
    **{f"experiments.{one}": f"tracking.{one}" for one in ("export", "lookup", "served", "store")},
    **{f"experiments.{one}": f"experiments.config.{one}" for one in ("composition", "overrides", "stored")},
    **{f"experiments.{one}": f"experiments.sweeps.{one}" for one in ("grid", "search", "seeds", "sweep")},
    **{f"experiments.{one}": f"experiments.one_run.{one}" for one in _OF_ONE_RUN.split()},
    "live.book_file": "live.book",
    "history.tables": "tables.cells",
    "experiments.tracking": "tracking.runs",
}


class OldNames(MetaPathFinder, Loader):
    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        package, _dot, rest = name.partition(".")
        return importlib.util.spec_from_loader(name, self) if package == PACKAGE and rest in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        new = MOVED[module.__name__.partition(".")[2]]
        sys.modules[module.__name__] = importlib.import_module(f"{PACKAGE}.{new}")
