"""The hedger of an earlier run, named by its folder, its file or its MLflow id."""

import os
import re
import tempfile
from pathlib import Path

from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.experiments.store import Store
from deep_kernel_hedging.hedgers.base import Hedger
from deep_kernel_hedging.training.saved import FILE_NAME, load_hedger


def is_run_id(run: str) -> bool:
    return re.fullmatch(r"[0-9a-f]{32}", run) is not None and not Path(run).exists()


def find_hedger(run: str) -> Hedger:
    """MLflow is imported only for an id."""
    if not is_run_id(run):
        path = Path(run).expanduser()
        if not path.exists():
            raise InputError(
                f"There is no run {run}. Give the folder or the MLflow id (32 characters) that `dkh train` "
                f"printed, or a {FILE_NAME} file."
            )
        return load_hedger(path)
    store = Store()
    experiment_of(run, store)
    os.environ.setdefault("MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR", "false")
    with tempfile.TemporaryDirectory() as folder, store.client() as client:
        if FILE_NAME not in [file.path for file in client.list_artifacts(run)]:
            raise InputError(
                f"The run {run} has no saved hedger: it did not finish, or its files were moved. "
                "Give another run, or this one's folder."
            )
        return load_hedger(client.download_artifacts(run, FILE_NAME, folder))


def experiment_of(run_id: str, store: Store) -> str:
    """The id of the run's experiment. An `InputError` where the store does not know the run."""
    store.check()
    if store.exists:
        with store.client() as client:
            from mlflow.exceptions import MlflowException

            try:
                return client.get_run(run_id).info.experiment_id
            except MlflowException as error:
                if error.error_code != "RESOURCE_DOES_NOT_EXIST":
                    raise
    raise InputError(
        f"There is no run {run_id} in {store}. Go to the folder where it was trained, or set "
        "MLFLOW_TRACKING_URI to its store."
    )
