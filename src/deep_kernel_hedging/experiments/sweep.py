"""Many runs through one of Hydra's launchers. The store says what is done, so any stop can be resumed."""

import errno
import os
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any

from hydra.core.utils import JobStatus
from hydra.plugins.launcher import Launcher

from deep_kernel_hedging.experiments import tracking
from deep_kernel_hedging.experiments.plan import Planned
from deep_kernel_hedging.experiments.run import Runner
from deep_kernel_hedging.progress import progress_bar

POLL_SECONDS = 1.0
POLL_SHARE = 0.01  # of a core


@dataclass
class Sweep:
    planned: Sequence[Planned]
    runner: Runner
    launcher: Launcher
    finished: dict[tuple[str, str], Any] = field(default_factory=dict)  # MLflow runs, by `slot`
    failures: dict[tuple[str, str], str] = field(default_factory=dict)
    skipped: int = 0
    launched: int = 0

    def slot(self, run: Planned) -> tuple[str, str]:
        return self.runner.experiment_ids[run.experiment], run.key

    def run(self, *, progress: bool = True) -> None:
        reusable = {self.slot(one) for one in self.planned if not one.rerun}
        for run in reversed(self._search("attributes.status = 'FINISHED'")):
            if _slot(run) in reusable:
                self.finished[_slot(run)] = run
        self.skipped = len(self.finished)
        if pending := self._pending(self.planned):
            with self._progress(len(pending), progress):
                self._finish(pending)

    def _finish(self, pending: list[Planned]) -> None:
        """A worker that dies takes its whole launch with it, so the runs then open are tried again alone."""
        while pending:
            crash, open_runs = self._launch(pending)
            left = self._pending(pending)
            suspects = [one for one in left if self.slot(one) in open_runs]
            if len(left) == len(pending) and (len(left) == 1 or not suspects):
                self.failures |= {self.slot(one): crash or "It left no record." for one in left}
            else:
                for suspect in suspects:
                    self._finish([suspect])
            pending = self._pending(left)

    def _launch(self, runs: list[Planned]) -> tuple[str | None, set[tuple[str, str]]]:
        first, crash = self.launched, None
        self.launched += len(runs)
        try:
            returns = self.launcher.launch([one.overrides for one in runs], initial_job_idx=first)
            for one, returned in zip(runs, returns, strict=True):
                if returned.status == JobStatus.FAILED:
                    self.failures[self.slot(one)] = tracking.describe(returned._return_value)
        except Exception as error:
            if (
                getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT)
                or os.environ.get("HYDRA_FULL_ERROR") == "1"
            ):
                raise
            crash = tracking.describe(error)
        dead = self.mark_dead()
        for run in reversed(self._search(f"tags.`dkh.launch` = '{self.runner.launch}'")):
            if run.info.status == "FINISHED":
                self.finished[_slot(run)] = run
            elif run.info.status == "FAILED":
                self.failures.setdefault(_slot(run), run.data.tags.get("dkh.error", ""))
        return crash, {_slot(run) for run in dead}

    def mark_dead(self) -> list[Any]:
        runner = self.runner
        return tracking.mark_dead_runs(runner.store, list(runner.experiment_ids.values()), runner.launch)

    def _pending(self, runs: Sequence[Planned]) -> list[Planned]:
        settled = self.finished.keys() | self.failures.keys()
        return [one for one in runs if self.slot(one) not in settled]

    def _search(self, condition: str) -> list[Any]:
        return self.runner.store.search(list(self.runner.experiment_ids.values()), condition)

    @contextmanager
    def _progress(self, total: int, show: bool) -> Iterator[None]:
        """Counts ended runs in the store, which works wherever the launcher runs them."""
        if not show:
            yield
            return
        stop, ended = threading.Event(), set[tuple[str, str]]()

        def watch() -> None:
            since, took = 0, 0.0
            while not stop.wait(max(POLL_SECONDS, took / POLL_SHARE)):
                started = time.thread_time()
                with suppress(Exception):  # a store in trouble is reported by the runs themselves
                    runs = self._search(
                        f"tags.`dkh.launch` = '{self.runner.launch}' and attributes.end_time > {since}"
                    )
                    ended.update(_slot(run) for run in runs if run.info.status != "KILLED")
                    since = max([since, *(run.info.end_time - 500 for run in runs)])
                    bar.update(len(ended) - bar.n)
                took = time.thread_time() - started

        with progress_bar("Sweep", total, "run") as bar:
            watcher = threading.Thread(target=watch, daemon=True)
            watcher.start()
            try:
                yield
            finally:
                stop.set()
                watcher.join(timeout=5)
            bar.update(total - bar.n)


def _slot(run: Any) -> tuple[str, str]:
    return run.info.experiment_id, run.data.tags.get("dkh.key", "")
