"""One run: train, test, and leave a record in its folder and in MLflow."""

import io
import json
import logging
import os
import warnings
from contextlib import chdir
from pathlib import Path
from typing import Any

import numpy as np
from hydra.core.hydra_config import HydraConfig
from hydra.types import RunMode
from lightning import seed_everything
from omegaconf import DictConfig, OmegaConf

from deep_kernel_hedging.data.base import digest
from deep_kernel_hedging.data.chain import ChainData
from deep_kernel_hedging.data.history import HistoryData
from deep_kernel_hedging.errors import DataWarning, InputError
from deep_kernel_hedging.experiments.one_run import identity, pictures
from deep_kernel_hedging.experiments.one_run.assembly import Assembly, assemble
from deep_kernel_hedging.experiments.one_run.command import Command
from deep_kernel_hedging.experiments.config.composition import STORED, Config, flatten, resolve, wired
from deep_kernel_hedging.experiments.one_run.earlier_run import make_way
from deep_kernel_hedging.experiments.one_run.plan import optimized_metric
from deep_kernel_hedging.experiments.one_run.random_features_study import run_study
from deep_kernel_hedging.experiments.sweeps.workers import settle_in
from deep_kernel_hedging.storage import user_path, write_atomically
from deep_kernel_hedging.tracking.runs import RECORD_VERSION, this_process, tracked
from deep_kernel_hedging.training.fitting import Result, fit_and_test, measure
from deep_kernel_hedging.training.saved import FILE_NAME, save_hedger

log = logging.getLogger(__name__)


def run(composed: DictConfig, command: Command | None = None) -> float | None:
    hydra, config = HydraConfig.get(), resolve(composed)
    folder, directory = Path(hydra.runtime.output_dir), command.directory if command else hydra.runtime.cwd
    if hydra.verbose:
        for handler in logging.getLogger().handlers:
            handler.setLevel(logging.NOTSET)
    if command is None or command.owner != this_process():
        settle_in(directory, stay=bool(hydra.job.chdir))
    # Relative paths are the user's, whatever hydra.job.chdir says.
    with chdir(directory if Path(directory).is_dir() else os.curdir), warnings.catch_warnings():
        if checked := bool(command) or hydra.mode == RunMode.RUN:
            warnings.simplefilter("ignore", DataWarning)  # given once, when the command was checked
        command = command or Command()
        seed_everything(config["seed"] % 2**32, verbose=False)
        parts = assemble(config, folder, progress=hydra.mode == RunMode.RUN)
        resume = config["ckpt_path"] and str(config["ckpt_path"])
        resume = resume if resume in (None, "last") else user_path(resume).absolute()
    if "study" in config:
        run_study(config, parts, command, debug=bool(hydra.runtime.choices.get("debug")))
        return None

    name, params, tags = _description(config, parts, command, folder)
    make_way(folder, command.store)
    write_atomically(folder / "config.yaml", OmegaConf.to_yaml(wired(config)))
    experiment_id = command.store.experiment_id(str(config["tracking"]["experiment"]))
    if hydra.runtime.choices.get("stored"):  # a repeat has lost the overrides that name a run
        twins = command.store.search([experiment_id], f"tags.`dkh.key` = '{tags['dkh.key']}'")
        name = twins[-1].info.run_name if twins else name
    with tracked(command.store, experiment_id, name, tags) as tracking:
        log.info("Started %s as the MLflow run %s", name, tracking.id)
        log.debug("Its settings are %s", params)
        tracking.log(params=params)
        for logger in parts.trainer.loggers:
            logger.log_hyperparams(params)
        with parts.logger.writing(tracking, parts.trainer, parts.curves), warnings.catch_warnings():
            if checked:  # the hedger checks the data again
                warnings.simplefilter("ignore", DataWarning)
            result, test = _fit(parts, config["trained"] is not None, resume), parts.data.test
        result.metrics["n_train"] = parts.n_train
        learned = {
            "dkh.engine": parts.hedger.engine,
            "dkh.engine_reason": parts.hedger.engine_reason,
            "dkh.test_set": digest([test.payoff.numpy(), test.gains[:, 0].numpy()]),
        }
        record = {
            "version": RECORD_VERSION,
            "mlflow_id": tracking.id,
            "params": params,
            "tags": tags | learned,
        }
        files = _write_folder(folder, record, config, parts, result)
        tracking.log(tags=learned, metrics=result.metrics)
        tracking.log_files([folder / "config.yaml", *files])
    log.info("Finished with %s and %s", learned, result.metrics)
    return result.metrics.get(optimized_metric(config))


def _description(
    config: Config, parts: Assembly, command: Command, folder: Path
) -> tuple[str, Config, Config]:
    """The run's name, parameters and tags."""
    hydra = HydraConfig.get()
    labels = identity.labels(config, hydra.runtime.choices)
    same = identity.identify(config, parts.data, parts.hedger.inherited)
    params = flatten(config) | labels | {"n_train": parts.n_train, "v0_rule": parts.hedger.capital.name}
    tags = {f"dkh.{key}": value for key, value in vars(same).items()} | {
        "dkh.owner": command.owner,
        "dkh.launch": command.launch,
        "dkh.folder": str(folder),
        "dkh.overrides": json.dumps([one for one in hydra.overrides.task if f"={STORED}" not in one]),
        "dkh.versions": json.dumps(identity.versions()),
        "dkh.debug": str("debug" in labels).lower(),
        "dkh.overlapping": str(parts.data.overlapping).lower(),
        "dkh.trained_until": parts.trained_until,
        "mlflow.source.name": "dkh train" if config["trained"] is None else "dkh test",
    }
    if isinstance(parts.data, HistoryData):
        tags["dkh.calendar"] = parts.data.history.describe()
    if commit := identity.git_commit():
        tags["mlflow.source.git.commit"] = commit
    return identity.run_name(labels["model"], hydra.overrides.task, command.varying), params, tags


def _fit(parts: Assembly, trained: bool, resume: Path | str | None) -> Result:
    try:
        if trained:
            return measure(parts.hedger, parts.data, parts.trainer)
        return fit_and_test(parts.hedger, parts.data, parts.trainer, ckpt_path=resume)
    except SystemExit as error:  # how Lightning answers SIGTERM, with status 0
        raise InputError("The run was stopped by a signal. The same command runs it again.") from error


def _write_folder(
    folder: Path, record: Config, config: Config, parts: Assembly, result: Result
) -> list[Path]:
    """`metrics.json` comes last: a folder that has it is whole."""
    errors = {"test": result.test.errors.numpy()} | ({"bs": result.bs.errors.numpy()} if result.bs else {})
    sample, model = pictures.sample_positions(parts.hedger, parts.data.test), record["params"]["model"]
    terms = parts.data.test_terms() if isinstance(parts.data, ChainData) else {}
    contents: dict[str, str | bytes] = {
        "run.json": json.dumps(record, indent=2),
        "errors.npz": _npz({name: values.astype(np.float32) for name, values in errors.items()} | terms),
        "positions.npz": _npz(sample),
    }
    if config["tracking"]["pictures"]:
        contents["errors.png"] = pictures.errors_picture(errors, model)
        contents["positions.png"] = pictures.positions_picture(sample, model)
    contents["metrics.json"] = json.dumps(result.metrics, indent=2)
    save_hedger(parts.hedger, folder / FILE_NAME)
    for name, content in contents.items():
        write_atomically(folder / name, content)
    return [folder / name for name in (FILE_NAME, *contents)]


def _npz(arrays: dict[str, Any]) -> bytes:
    buffer = io.BytesIO()
    np.savez(buffer, **arrays)
    return buffer.getvalue()
