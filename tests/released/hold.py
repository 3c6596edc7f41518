"""Records what a release writes and offers. Run it once, on the release: python tests/released/hold.py NAME

`test_releases.py` holds every later commit to these records, so they are never remade.
"""

import contextlib
import inspect
import io
import json
import os
import re
import shutil
import sqlite3
import sys
import tempfile
from datetime import date
from pathlib import Path

import pandas as pd
from omegaconf import OmegaConf

import deep_kernel_hedging as dkh
from deep_kernel_hedging import cli
from deep_kernel_hedging.history.cache import CacheEntry

ROOT = Path(__file__).parents[2]
SMALL = "maturity=10d data.n_train=96 data.n_test=60 trainer.max_epochs=3 tracking.pictures=false"
SIGNATURE = "features=signature optimizer.lr=0.003"
RUNS = {
    "signature": f"{SIGNATURE} data=sp500_sample model.n_random=20",
    "signature_kernel": f"{SIGNATURE} data=sp500_sample model=kernel model.n_random=20",
    "signature_deep": f"{SIGNATURE} data=sp500_sample model=deep",
    "signature_heston": f"{SIGNATURE} model=kernel model.n_random=20",
    "signature_ensemble": f"{SIGNATURE} data=sp500_sample model=ensemble model.members=2 model.n_random=20",
    "low_data": "experiment=low_data model.n_random=20",
    "real_data": "experiment=real_data model.members=2 model.n_random=20 model.updates=6",
    "costs": "frictions=proportional policy=band loss=cvar model.n_random=20",
}
SWEEP = "-m hydra.launcher.n_jobs=1 model=deep seed=0,1 hydra.sweep.dir=sweep"
START = "2018-06-01"


def printed(*arguments):
    with contextlib.redirect_stdout(io.StringIO()) as text, contextlib.suppress(SystemExit):
        assert cli.main(arguments) == 0
    return text.getvalue()


def parameters(function):
    try:
        return [f"{one.kind.name} {one.name}" for one in inspect.signature(function).parameters.values()]
    except (TypeError, ValueError):
        return []


def names():
    """Each public name and each public member that this package gives it, with their parameters."""
    found = {}
    for name in dir(dkh):
        found[name] = parameters(thing := getattr(dkh, name))
        for owner in getattr(thing, "__mro__", ()):
            if owner.__module__.startswith(dkh.__name__):
                members = [member for member in vars(owner) if not member.startswith("_")]
                public = next(one for one in (owner.__name__, name) if one in dir(dkh))
                found |= {f"{public}.{member}": parameters(getattr(owner, member)) for member in members}
    return found


def paths():
    files = [
        ROOT / "README.md",
        *ROOT.glob("docs/*.md"),
        *ROOT.glob("conf/**/*.yaml"),
        *ROOT.glob("scripts/*.py"),
    ]
    text = "\n".join(file.read_text() for file in files)
    found = set(re.findall(r"deep_kernel_hedging(?:\.\w+)+", text))
    for module, imported in re.findall(r"from (deep_kernel_hedging[\w.]*) import (.+)", text):
        found |= {f"{module}.{name}" for name in imported.split(", ")}
    found |= {f"deep_kernel_hedging.{name}" for name in re.findall(r"\bfused\.\w+", text)}
    return sorted(found | {f"{getattr(dkh, name).__module__}.{name}" for name in dir(dkh)})


def leaves(node, prefix=""):
    for key, value in node.items():
        if isinstance(value, dict) and value:
            yield from leaves(value, f"{prefix}{key}.")
        elif key != "_target_":
            yield f"{prefix}{key}"


def keys(*overrides):
    return set(leaves(OmegaConf.to_container(OmegaConf.create(printed("train", "--cfg", "job", *overrides)))))


def options():
    """The keys of the default config, and those that each option adds to them or lacks."""
    default, found = keys(), {}
    for file in sorted(ROOT.glob("conf/*/*.yaml")):
        own = keys(option := f"{file.parent.name}={file.stem}")
        found[option] = {"adds": sorted(own - default), "lacks": sorted(default - own)}
    return {"default": sorted(default), "options": found}


def flags():
    return {
        name: sorted(set(re.findall(r"(?<![\w-])--[\w-]+", printed(name, "--help")))) for name in cli.COMMANDS
    }


def anonymous(text, study):
    text = text.replace(str(study), "/study")
    text = re.sub(r'\[(\\?")[^"\\]*(\\?"), \d+, [\d.]+\]', r"[\1host\2, 1, 0]", text)  # dkh.owner
    return text.replace("-dirty", "")


def study(target):
    """The run folders, and the store as SQL. Its artifacts are the files of those folders."""
    with tempfile.TemporaryDirectory() as name, contextlib.chdir(folder := Path(name).resolve()):
        for run, overrides in RUNS.items():
            printed("train", *SMALL.split(), *overrides.split(), f"hydra.run.dir={run}")
        printed("train", *SMALL.split(), *SWEEP.split())
        positions = {
            run: dkh.hedge(dkh.load_hedger(run), dkh.sp500_sample(), START)["position"] for run in RUNS
        }
        pd.DataFrame(positions).to_csv(target / "positions.csv", float_format="%.8f")
        for run in (*RUNS, "sweep"):
            shutil.copytree(
                run, target / "study" / run, ignore=shutil.ignore_patterns(".hydra", "multirun.yaml")
            )
        for file in target.rglob("run.json"):
            file.write_text(anonymous(file.read_text(), folder))
        with contextlib.closing(sqlite3.connect("mlflow.db")) as store:
            (target / "store.sql").write_text(anonymous("\n".join(store.iterdump()), folder))


def price_cache(target):
    os.environ["DKH_CACHE_DIR"] = str(target / "cache")
    days = pd.bdate_range("2024-01-02", "2024-03-28")
    entry = CacheEntry("MADE-UP", days[0].date(), days[-1].date())
    with entry.lock():
        entry.store(pd.Series([100 + day / 8 for day in range(len(days))], days), date(2024, 6, 1))
    entry.path.with_suffix(".lock").unlink(missing_ok=True)


if __name__ == "__main__":
    target = Path(__file__).with_name(sys.argv[1]).absolute()
    target.mkdir()
    offers = {"names": names(), "paths": paths(), "flags": flags(), "keys": options()}
    text = json.dumps(offers, indent=1, sort_keys=True)
    (target / "offers.json").write_text(re.sub(r"\[\s+[^\]]*\]", lambda row: " ".join(row[0].split()), text))
    study(target)
    price_cache(target)
