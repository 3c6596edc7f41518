"""A sweep whose next values Optuna proposes from the validation results so far."""

import logging
import re
from pathlib import Path
from typing import Any

import optuna
from hydra.core.override_parser.types import Override
from omegaconf import DictConfig, OmegaConf
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution

from deep_kernel_hedging.errors import InputError, check_number
from deep_kernel_hedging.experiments.config.composition import resolve
from deep_kernel_hedging.experiments.sweeps.sweep import Sweep

_OTHER_PROBLEM = re.compile(
    r"\+*((maturity|payoff|frictions)(\..*)?|data(\.(file|ticker|symbol|n_val|(market\.|val_|test_).*))?)"
)


def search(
    sweep: Sweep,
    arguments: list[str],
    n_trials: int,
    n_jobs: int,
    direction: str,
    sampler: Any,
    params: DictConfig | None,
) -> None:
    from deep_kernel_hedging.experiments.one_run.plan import optimized_metric

    check_number("hydra.sweeper.n_trials", n_trials, at_least=1, whole=True)
    check_number("hydra.sweeper.n_jobs", n_jobs, at_least=1, whole=True)
    if direction != "minimize":
        raise InputError("hydra.sweeper.direction must be minimize: every validation metric is better lower.")
    axes = sweep.axes(params, arguments)
    space = {key: _distribution(axis) for key, axis in axes.items() if axis.is_sweep_override()}
    fixed = [f"{key}={axis.get_value_element_as_str()}" for key, axis in axes.items() if key not in space]
    if not space or "seed" in space:
        raise InputError(
            "A search needs values to try, as in 'optimizer.lr=interval(1e-4,1e-2)', and one seed: "
            "the best of several would be luck."
        )
    for key in filter(_OTHER_PROBLEM.fullmatch, space):
        raise InputError(
            f"A search over {key.lstrip('+')} would only find the easiest problem, since each trial would be "
            "validated on another one. Give it one value, and run a search for each."
        )
    # Every choice and both ends of every range are checked before the first trial.
    ends = {key: getattr(one, "choices", None) or (one.low, one.high) for key, one in space.items()}  # type: ignore[attr-defined]
    first = {key: values[0] for key, values in ends.items()}
    corners = [_overrides(fixed, first | {key: value}) for key, values in ends.items() for value in values]
    if not all(one.validates for one in sweep.plan(corners)):
        raise InputError(
            "A search needs validation data. Set data.n_val for simulated paths, "
            "or data.val_start or data.val_fraction for a history."
        )
    metric = optimized_metric(resolve(sweep.config))
    optuna.logging.set_verbosity(logging.WARNING)
    study = optuna.create_study(sampler=sampler, direction="minimize")
    with sweep.running([key.lstrip("+") for key in space], n_trials):
        for done in range(0, n_trials, n_jobs):
            trials = [study.ask(space) for _ in range(min(n_jobs, n_trials - done))]
            planned = [sweep.plan([_overrides(fixed, trial.params)])[0] for trial in trials]
            sweep.run(planned)
            for trial, one in zip(trials, planned, strict=True):
                if run := sweep.finished.get(sweep.slot(one)):
                    trial.set_user_attr("run", run.info.run_id)
                    study.tell(trial, run.data.metrics[metric])
                else:
                    study.tell(trial, state=optuna.trial.TrialState.FAIL)
    if not sweep.finished:
        sweep.conclude()
    best = study.best_trial
    found = {"name": "optuna", "best_params": best.params, "best_value": best.value}
    OmegaConf.save(OmegaConf.create(found), Path(sweep.config.hydra.sweep.dir) / "optimization_results.yaml")
    chosen = " ".join(one.removeprefix("++") for one in _overrides([], best.params))
    sweep.conclude(f"Best trial: {chosen}, with {metric} {best.value:.3e} (run {best.user_attrs['run']}).")


def _overrides(fixed: list[str], values: dict[str, Any]) -> list[str]:
    return [*fixed, *(f"{key}={value}" for key, value in values.items())]


def _distribution(axis: Override) -> BaseDistribution:
    """`int(interval(...))` is whole, and `tag(log, interval(...))` is even in the log."""
    sweep: Any = axis.value()
    if not axis.is_interval_sweep():
        return CategoricalDistribution(list(axis.sweep_string_iterator()))
    try:
        if isinstance(sweep.start, int) and isinstance(sweep.end, int):
            return IntDistribution(sweep.start, sweep.end, log="log" in sweep.tags)
        return FloatDistribution(sweep.start, sweep.end, log="log" in sweep.tags)
    except ValueError as error:
        raise InputError(f"{axis.input_line} cannot be searched: {error}") from error
