"""Lightning, imported without the fifth of its time that goes to a library which it never uses."""

import gc
import importlib
import sys
from contextlib import suppress
from types import SimpleNamespace


def import_lightning() -> None:
    """Its torchmetrics loads `scipy.signal`, and so most of SciPy, only to see whether it has `hamming`.

    A stand-in answers that, and is gone afterwards. If more is asked of it, the next import is the usual one.
    """
    if {"lightning", "scipy.signal"} & sys.modules.keys():
        return
    scipy = vars(importlib.import_module("scipy"))
    sys.modules["scipy.signal"] = scipy["signal"] = SimpleNamespace(hamming=None)  # type: ignore[assignment]
    gc.disable()  # an import makes many objects and no garbage
    try:
        with suppress(ImportError, AttributeError):
            importlib.import_module("lightning")
    finally:
        del sys.modules["scipy.signal"], scipy["signal"]
        gc.freeze()
        gc.enable()
