"""Imported by the fork server alone, for its effects: all that the workers share is loaded here, once."""

import gc
import importlib
import signal

signal.signal(signal.SIGINT, signal.SIG_IGN)  # on Ctrl-C the command ends its workers itself
gc.disable()
for name in (
    "deep_kernel_hedging.experiments.one_run.run",
    "mlflow.store.tracking.sqlalchemy_store",
    "matplotlib.backends.backend_agg",
    "hydra_plugins.hydra_joblib_launcher._core",
    "torch._dynamo",  # which torch imports for a process's first optimiser
):
    importlib.import_module(name)
importlib.import_module("deep_kernel_hedging.fused").warm_up()
gc.freeze()
gc.enable()
