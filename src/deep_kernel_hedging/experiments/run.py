"""One run: train, test, and leave a record in its folder and in MLflow."""

import io
import json
import os
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from hydra.core.hydra_config import HydraConfig
from omegaconf import DictConfig, OmegaConf

from deep_kernel_hedging.data.base import digest
from deep_kernel_hedging.errors import DataWarning, InputError
from deep_kernel_hedging.experiments import identity, pictures, tracking
from deep_kernel_hedging.experiments.assembly import Assembly, Config, assemble
from deep_kernel_hedging.experiments.store import Store
from deep_kernel_hedging.experiments.workers import settle_in
from deep_kernel_hedging.storage import write_atomically
from deep_kernel_hedging.training.fitting import Result, fit_and_test
from deep_kernel_hedging.training.saved import FILE_NAME, save_hedger


@dataclass(frozen=True)
class Finished:
    id: str
    folder: Path
    params: dict[str, Any]
    tags: dict[str, str]
    metrics: dict[str, float]


@dataclass(frozen=True)
class Runner:
    """Hydra's task function. It is sent to the workers, and holds what they must take from the command."""

    store: Store
    experiment_ids: dict[str, str]
    launch: str  # tells this command's runs from all others
    in_sweep: bool = False
    varying: tuple[str, ...] = ()  # the keys that differ within the sweep
    owner: str = field(default_factory=tracking.this_process)
    directory: str = field(default_factory=os.getcwd)
    commit: str | None = field(default_factory=identity.git_commit)

    def __call__(self, composed: DictConfig) -> Finished:
        if self.owner != tracking.this_process():
            settle_in(self.directory)
        hydra, config = HydraConfig.get(), identity.resolve(composed)
        folder = Path(hydra.runtime.output_dir)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DataWarning)  # given once, when the command was checked
            parts = assemble(config, folder, progress=not self.in_sweep)
        labels = identity.labels(config, hydra.runtime.choices)
        same = identity.identify(config, parts.data, parts.hedger.inherited)
        name = identity.run_name(labels["model"], hydra.overrides.task, self.varying)
        params = identity.flatten(config) | labels
        params |= {"n_train": parts.data.sizes["train"], "v0_rule": parts.hedger.capital.name}
        tags = {f"dkh.{key}": value for key, value in vars(same).items()} | {
            "dkh.owner": self.owner,
            "dkh.launch": self.launch,
            "dkh.folder": str(folder),
            "dkh.overrides": json.dumps(list(hydra.overrides.task)),
            "dkh.versions": json.dumps(identity.versions()),
            "dkh.debug": str("debug" in labels).lower(),
            "dkh.overlapping": str(parts.data.overlapping).lower(),
            "mlflow.source.name": "dkh train",
        }
        if self.commit:
            tags["mlflow.source.git.commit"] = self.commit

        # An earlier run in a folder that the user named must not pass for this one.
        (folder / "metrics.json").unlink(missing_ok=True)
        write_atomically(folder / "config.yaml", OmegaConf.to_yaml(config))
        experiment_id = self.experiment_ids[str(config["tracking"]["experiment"])]
        with tracking.tracked(self.store, experiment_id, name, tags) as run:
            run.log(params=params)
            result = _fit(parts)
            test = parts.data.test
            learned = {
                "dkh.engine": parts.hedger.engine,
                "dkh.engine_reason": getattr(parts.hedger, "engine_reason", "") or "",
                "dkh.test_set": digest([test.payoff.numpy(), test.gains[:, 0].numpy()]),
            }
            finished = Finished(run.id, folder, params, tags | learned, result.metrics)
            files = _write_folder(finished, config, parts, result)
            run.log(tags=learned, metrics=result.metrics, curves=parts.curves.values)
            run.log_files([folder / "config.yaml", *files])
        return finished


def _fit(parts: Assembly) -> Result:
    try:
        return fit_and_test(parts.hedger, parts.data, parts.trainer)
    except SystemExit as error:  # how Lightning answers SIGTERM, with status 0
        raise InputError("The run was stopped by a signal. The same command runs it again.") from error


def _write_folder(run: Finished, config: Config, parts: Assembly, result: Result) -> list[Path]:
    """`metrics.json` comes last: a folder that has it is whole."""
    errors = {"test": result.test.errors.numpy()} | ({"bs": result.bs.errors.numpy()} if result.bs else {})
    sample = pictures.sample_positions(parts.hedger, parts.data.test)
    record = {"version": tracking.RECORD_VERSION, "mlflow_id": run.id, "params": run.params, "tags": run.tags}
    contents: dict[str, str | bytes] = {
        "run.json": json.dumps(record, indent=2),
        "errors.npz": _npz({name: values.astype(np.float32) for name, values in errors.items()}),
        "positions.npz": _npz(sample),
    }
    if config["tracking"]["pictures"]:
        contents["errors.png"] = pictures.errors_picture(errors, run.params["model"])
        contents["positions.png"] = pictures.positions_picture(sample, run.params["model"])
    contents["metrics.json"] = json.dumps(run.metrics, indent=2)
    save_hedger(parts.hedger, run.folder / FILE_NAME)
    for name, content in contents.items():
        write_atomically(run.folder / name, content)
    return [run.folder / name for name in (FILE_NAME, *contents)]


def _npz(arrays: dict[str, Any]) -> bytes:
    buffer = io.BytesIO()
    np.savez(buffer, **arrays)
    return buffer.getvalue()
