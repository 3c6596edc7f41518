"""A run's folder that already holds a hedger."""

import json
import shutil
import sys
import uuid
from contextlib import suppress
from pathlib import Path

from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.tracking.artifacts import read_artifact
from deep_kernel_hedging.tracking.lookup import find_run
from deep_kernel_hedging.tracking.store import Store
from deep_kernel_hedging.training.saved import FILE_NAME

_PICTURES = ("errors.png", "positions.png")
_RECORD = (FILE_NAME, "config.yaml", "run.json", "metrics.json", "errors.npz", "positions.npz", *_PICTURES)


def make_way(folder: Path, store: Store) -> None:
    """Say where the hedger in `folder` is kept. If the store lacks it, it is copied to a folder within."""
    if (folder / FILE_NAME).is_file():
        run_id, stored = None, None
        with suppress(OSError, ValueError, KeyError, TypeError):
            run_id = str(json.loads((folder / "run.json").read_text())["mlflow_id"])
        with suppress(InputError):
            if run_id and (info := find_run(run_id, store).info).lifecycle_stage == "active":
                stored = read_artifact(store, run_id, info.artifact_uri, FILE_NAME)
        if stored == (folder / FILE_NAME).read_bytes():
            kept = f"is kept as the MLflow run {run_id}"
        else:
            (copy := folder / f"replaced-{uuid.uuid4().hex[:6]}").mkdir()
            for name in (name for name in _RECORD if (folder / name).is_file()):
                shutil.copy2(folder / name, copy)
            kept = f"{f'(MLflow run {run_id}) ' if run_id else ''}is not in {store}, so it is kept in {copy}"
        print(f"This run replaces the hedger in {folder}. The old one {kept}.", file=sys.stderr)
        for name in _PICTURES:  # the next run may draw none
            (folder / name).unlink(missing_ok=True)
    (folder / "metrics.json").unlink(missing_ok=True)  # which marks a folder as whole
