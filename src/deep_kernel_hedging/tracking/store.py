"""The MLflow store: where it is, and access that is safe from many processes."""

import errno
import logging
import os
import sqlite3
import uuid
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from filelock import FileLock

from deep_kernel_hedging.errors import InputError

SQLITE = "sqlite:///"
SERVER_TIMEOUT = 4  # seconds


def tracking_uri() -> str:
    """`MLFLOW_TRACKING_URI`, or `mlflow.db` here. A SQLite path is made absolute, for the workers' sake."""
    uri = os.environ.get("MLFLOW_TRACKING_URI") or f"{SQLITE}mlflow.db"
    if uri.startswith(SQLITE):
        path, mark, query = uri.removeprefix(SQLITE).partition("?")
        absolute = Path(unquote(path)).absolute().as_posix().replace("%", "%25").replace("?", "%3F")
        return f"{SQLITE}{absolute}{mark}{query}"
    if urlsplit(uri).scheme in ("", "file"):
        raise InputError(
            f"MLFLOW_TRACKING_URI={uri} names a folder, which MLflow no longer takes. "
            "Use sqlite:///PATH.db or a server's http:// address."
        )
    return uri


class Store:
    """MLflow itself is imported at first use, which takes seconds."""

    def __init__(self, uri: str | None = None) -> None:
        self.uri = uri or tracking_uri()
        local = self.uri.startswith(SQLITE)
        self.file = Path(unquote(self.uri.removeprefix(SQLITE).partition("?")[0])) if local else None
        self._client: Any = None

    def __reduce__(self) -> tuple[Any, tuple[str]]:
        return _workers_store, (self.uri,)

    def __str__(self) -> str:
        parts = urlsplit(self.uri)  # shown without a password
        return str(self.file or f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path}")

    @property
    def is_server(self) -> bool:
        return self.uri.startswith(("http://", "https://"))

    @property
    def exists(self) -> bool:
        """False for a SQLite store that no run has made yet. Readers ask first, so as not to make one."""
        return self.file is None or self.file.is_file()

    def check(self) -> None:
        """Refuse at once a server that does not answer, where MLflow would retry for minutes."""
        if not self.is_server:
            return
        import requests

        try:
            verify = os.environ.get("MLFLOW_TRACKING_SERVER_CERT_PATH", True)
            requests.get(f"{self.uri.rstrip('/')}/health", timeout=SERVER_TIMEOUT, verify=verify)
        except requests.exceptions.SSLError:
            return  # it answers; MLflow has settings of its own for certificates
        except requests.RequestException as error:
            raise InputError(
                f"The MLflow server at {self} does not answer. Start it, or unset MLFLOW_TRACKING_URI "
                "to use mlflow.db in this folder."
            ) from error

    @contextmanager
    def client(self) -> Iterator[Any]:
        """An `MlflowClient`. On SQLite it is held under a file lock, so that writers queue and never fail."""
        os.environ.setdefault("MLFLOW_DISABLE_TELEMETRY", "true")
        os.environ.setdefault("MLFLOW_HTTP_REQUEST_MAX_RETRIES", "3")
        os.environ.setdefault("MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT", "true")
        from mlflow import MlflowClient
        from mlflow.exceptions import MlflowException
        from sqlalchemy.exc import DBAPIError

        logging.getLogger("mlflow").setLevel(logging.CRITICAL)  # it logs a traceback of what it then raises
        try:
            with self._lock():
                if self._client is None:
                    self._prepare_file()
                    self._client = MlflowClient(self.uri, self.uri)
                yield self._client
        except (MlflowException, DBAPIError, sqlite3.Error) as error:
            reason = (str(error).strip().splitlines() or [""])[0][:300]
            if "disk is full" in reason or "disk I/O error" in reason:
                raise OSError(errno.ENOSPC, "No space left for the MLflow store", str(self)) from error
            raise InputError(f"The MLflow store {self} says: {reason}") from error

    def experiment_id(self, name: str) -> str:
        """Of the experiment `name`, which is created if it is new."""
        with self.client() as client:
            if client.get_experiment_by_name(name) is None:
                folder = self.file and (self.file.parent / "mlruns" / _folder_name(name)).as_uri()
                try:
                    return client.create_experiment(name, folder)
                except Exception:
                    if client.get_experiment_by_name(name) is None:  # else another client of the server won
                        raise
            experiment = client.get_experiment_by_name(name)
        if experiment.lifecycle_stage != "active":
            raise InputError(
                f"The experiment {name!r} was deleted in MLflow. Choose another with "
                "tracking.experiment=NAME, or bring it back with `mlflow experiments restore`."
            )
        return experiment.experiment_id

    def search(self, experiment_ids: list[str], condition: str = "") -> list[Any]:
        """All runs that meet `condition`, from every page, the newest first."""
        runs, token = [], None
        while experiment_ids:
            with self.client() as client:
                page = client.search_runs(experiment_ids, condition, max_results=1000, page_token=token)
            runs += page
            if not (token := page.token):
                break
        return runs

    def _lock(self) -> AbstractContextManager[Any]:
        if self.file is None or (self.file.is_file() and not os.access(self.file.parent, os.W_OK)):
            return nullcontext()
        return FileLock(f"{self.file}.lock", poll_interval=0.01)

    def _prepare_file(self) -> None:
        """Make a new database under another name, since one whose migrations were cut short never opens."""
        if self.file is None:
            return
        if self.file.is_file() and self.file.stat().st_size:
            # MLflow would retry for minutes on a file that is no database.
            connection = sqlite3.connect(self.file, timeout=60)
            try:
                connection.execute("select count(*) from sqlite_master")
            finally:
                connection.close()
            return
        from mlflow.store.db.utils import _initialize_tables
        from sqlalchemy import URL, create_engine, event

        for stale in self.file.parent.glob(".mlflow-*.partial"):
            stale.unlink(missing_ok=True)
        partial = self.file.with_name(f".mlflow-{uuid.uuid4().hex[:8]}.partial")
        engine = create_engine(URL.create("sqlite", database=str(partial)))
        event.listen(engine, "connect", lambda connection, _: connection.execute("pragma synchronous = off"))
        logging.disable(logging.INFO)  # each migration announces itself
        try:
            _initialize_tables(engine)
            engine.dispose()
            with partial.open("rb+") as file:
                os.fsync(file.fileno())
            partial.replace(self.file)
        finally:
            logging.disable(logging.NOTSET)
            partial.unlink(missing_ok=True)


@cache
def _workers_store(uri: str) -> Store:
    """One for all the jobs that a process is sent."""
    return Store(uri)


def _folder_name(experiment: str) -> str:
    """Safe whatever the name holds, and different for each experiment."""
    return f"{quote(experiment, safe='').replace('%', '').replace('.', '')[:40]}-{uuid.uuid4().hex[:6]}"
