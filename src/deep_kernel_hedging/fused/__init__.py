"""The compiled training path: an epoch of AdamW steps in one call. Autograd is its definition.

Importing this package does not import Numba; `warm_up` and a compiled fit do.
"""

from deep_kernel_hedging.fused.engine import Engine, compiled_forward, warm_up
from deep_kernel_hedging.fused.obstacles import fit_obstacle, interference, network_obstacle
from deep_kernel_hedging.fused.overrides import overridden, same_in_training

__all__ = [
    "Engine",
    "compiled_forward",
    "fit_obstacle",
    "interference",
    "network_obstacle",
    "overridden",
    "same_in_training",
    "warm_up",
]
