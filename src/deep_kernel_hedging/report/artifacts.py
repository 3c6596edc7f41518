"""What a run logged beside its final figures: arrays and metric histories."""

import os
import tempfile
import zipfile
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import numpy as np

from deep_kernel_hedging.report.runs import Run
from deep_kernel_hedging.tracking.store import Store


def read_arrays(store: Store, run: Run, name: str) -> dict[str, np.ndarray]:
    """The arrays of the artifact `name`, or none where it is missing or damaged."""
    address = urlsplit(run.artifact_uri)
    try:
        if address.scheme in ("", "file"):
            file = Path(url2pathname(address.path)) / name
            if store.file is not None and not file.is_file():  # the store has moved, and mlruns/ with it
                file = store.file.parent.joinpath("mlruns", *file.parts[-4:])
            return _load(file)
        os.environ.setdefault("MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR", "false")
        with tempfile.TemporaryDirectory() as folder, store.client() as client:
            return _load(Path(client.download_artifacts(run.id, name, folder)))
    except (OSError, ValueError, EOFError, ImportError, zipfile.BadZipFile):
        return {}


def _load(file: Path) -> dict[str, np.ndarray]:
    with file.open("rb") as stream:
        return dict(np.lib.npyio.NpzFile(stream, allow_pickle=False))


def read_history(store: Store, run: Run, name: str) -> dict[int, float]:
    """A metric by step."""
    if name not in run.metrics:
        return {}
    with store.client() as client:
        return dict(sorted((point.step, point.value) for point in client.get_metric_history(run.id, name)))
