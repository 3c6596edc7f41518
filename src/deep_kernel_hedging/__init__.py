"""Learn to hedge an option from little data. docs/python.md shows the API at work.

Each name is imported when it is first used, so that commands which need no torch start at once.
"""

import importlib
from typing import Any

_MODULES = {
    "problem": ("Task", "Problem"),
    "paths": ("Paths",),
    "scenarios": ("Scenarios",),
    "frictions": ("Frictions",),
    "errors": ("InputError", "DivergedError", "DataWarning"),
    # Data
    "data.base": ("HedgingData",),
    "data.simulated": ("SimulatedData",),
    "data.history": ("HistoryData",),
    "data.arrays": ("ArrayData",),
    "history.files": ("read_prices",),
    "history.yahoo": ("download_prices",),
    "history.sample": ("sp500_sample",),
    "history.periods": ("Split",),
    "markets.base": ("Market",),
    "markets.heston": ("Heston",),
    "markets.gbm": ("GBM",),
    "markets.merton": ("Merton",),
    "markets.rough_bergomi": ("RoughBergomi",),
    "markets.correlated_gbm": ("CorrelatedGBM",),
    # The task
    "contracts.base": ("Payoff",),
    "contracts.european_call": ("EuropeanCall",),
    "contracts.asian_call": ("AsianCall",),
    "contracts.european_put": ("EuropeanPut",),
    "contracts.digital": ("DigitalCall", "DigitalPut"),
    "contracts.lookback": ("LookbackCall", "LookbackPut"),
    "contracts.barrier_call": ("BarrierCall",),
    "contracts.basket_call": ("BasketCall",),
    "features.base": ("Features",),
    "features.vanilla": ("Vanilla",),
    "features.signature": ("Signature",),
    "features.scaled": ("Scaled",),
    "features.moneyness": ("Moneyness",),
    "instruments.base": ("Instrument",),
    "instruments.variance_swap": ("VarianceSwap",),
    # The recipe
    "recipes.recipe": ("Recipe",),
    "recipes.optimizer": ("Optimizer",),
    "recipes.capital": ("Capital", "FixedCapital", "LearnedCapital", "ReferenceCapital", "StateCapital"),
    "recipes.policy": ("Policy",),
    "recipes.band": ("Band",),
    "recipes.objective": ("Objective",),
    "recipes.step_errors": ("StepErrors",),
    "risk.loss": ("Loss",),
    "risk.quadratic": ("Quadratic",),
    "risk.cvar": ("CVaR",),
    "risk.entropic": ("Entropic",),
    "risk.error": ("hedging_error",),
    "risk.metrics": ("error_metrics",),
    # Hedgers
    "hedgers.base": ("Hedger",),
    "hedgers.learned": ("LearnedHedger",),
    "hedgers.black_scholes": ("BlackScholesHedger",),
    "hedgers.whalley_wilmott": ("WhalleyWilmottHedger",),
    "hedgers.deep": ("DeepHedger",),
    "hedgers.kernel": ("KernelHedger",),
    "hedgers.deep_kernel": ("DeepKernelHedger",),
    "hedgers.rfnn": ("RFNNHedger",),
    "hedgers.min_variance": ("MinVarianceHedger",),
    "hedgers.exact_kernel": ("ExactKernelHedger",),
    "hedgers.ridge": ("RidgeHedger",),
    "hedgers.ensemble": ("EnsembleHedger",),
    "hedgers.feedback": ("FeedbackHedger",),
    # Training
    "training.fitting": ("fit_and_test",),
    "training.trainer": ("make_trainer",),
    "training.callbacks": ("EarlyStopping",),
    "training.saved": ("save_hedger", "load_hedger"),
    "live.positions": ("hedge",),
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
