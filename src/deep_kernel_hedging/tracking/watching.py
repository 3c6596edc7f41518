"""A sweep's progress, read from the store, which works wherever the launcher runs it."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from tqdm.auto import tqdm

from deep_kernel_hedging.tracking.store import Store

POLL_SECONDS = 1.0
POLL_SHARE = 0.01  # of a core


@contextmanager
def watched(store: Store, experiment_ids: list[str], launch: str, bar: tqdm) -> Iterator[None]:
    """Moves `bar` by the runs of `launch` that end within the block."""
    stop, ended, before = threading.Event(), set[str](), bar.n

    def watch() -> None:
        since, took = int(time.time() * 1000) if before else 0, 0.0
        while not stop.wait(max(POLL_SECONDS, took / POLL_SHARE)):
            started = time.thread_time()
            with suppress(Exception):  # a store in trouble is reported by the runs themselves
                runs = store.search(
                    experiment_ids, f"tags.`dkh.launch` = '{launch}' and attributes.end_time > {since}"
                )
                ended.update(run.info.run_id for run in runs if run.info.status != "KILLED")
                since = max([since, *(run.info.end_time - 500 for run in runs)])
                bar.update(before + len(ended) - bar.n)
            took = time.thread_time() - started

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        stop.set()
        watcher.join(timeout=5)
