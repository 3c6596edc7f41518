import importlib.metadata
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

import deep_kernel_hedging as dkh
from deep_kernel_hedging.compat.modules import MOVED

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_an_editor_sees_each_public_name_with_its_type(tmp_path):
    program = "import deep_kernel_hedging as dkh\nreveal_type(dkh.Heston())\ndkh.Hestn"
    alone = ["--config-file=", "--no-site-packages", "--ignore-missing-imports", "--follow-imports=silent"]
    command = [sys.executable, "-m", "mypy", *alone, "-c", program]
    source = {"MYPYPATH": str(Path(dkh.__file__).parents[1])}
    printed = subprocess.run(
        command, env=os.environ | source, cwd=tmp_path, capture_output=True, text=True
    ).stdout
    assert 'Revealed type is "deep_kernel_hedging.markets.heston.Heston"' in printed
    assert 'has no attribute "Hestn"' in printed
    assert "Heston" in dir(dkh)


@pytest.mark.parametrize("old", [name for name in MOVED if not name.endswith("served")])
def test_a_module_that_moved_is_the_same_under_its_old_name(old):
    assert importlib.import_module(f"{dkh.__name__}.{old}") is importlib.import_module(
        f"{dkh.__name__}.{MOVED[old]}"
    )


def test_python_3_14_is_refused_before_any_download(tmp_path):
    assert "3.14.0" not in SpecifierSet(PROJECT["requires-python"])
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    for name in ("python3", "python3.11", "python3.12", "python3.13"):
        newer = "import sys; sys.version_info = (3, 14, 0); exec(sys.argv[2])"
        (tmp_path / name).write_text(f"#!/bin/sh\nexec '{sys.executable}' -c '{newer}' \"$@\"\n")
        (tmp_path / name).chmod(0o755)
    only_those = os.environ | {"PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}", "PYTHON": ""}
    done = subprocess.run([tmp_path / "scripts/setup"], env=only_those, capture_output=True, text=True)
    assert (done.returncode, "does not run on 3.14" in done.stderr) == (2, True)
    assert not (tmp_path / ".venv").exists()


@pytest.mark.parametrize(
    ("name", "failing"), [("filelock", "3.15"), ("matplotlib", "3.8.0"), ("pandas", "2.2.1")]
)
def test_versions_that_fail_are_outside_the_bounds(name, failing):
    (bounds,) = (one.specifier for one in map(Requirement, PROJECT["dependencies"]) if one.name == name)
    assert failing not in bounds
    assert importlib.metadata.version(name) in bounds
