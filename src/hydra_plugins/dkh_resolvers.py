"""The resolver of deep-kernel-hedging's configs. Hydra imports this file, so `hydra.compose` has it too."""

from typing import Any

from omegaconf import DictConfig, OmegaConf


def on_history(value: Any, otherwise: Any, *, _root_: DictConfig) -> Any:
    """`${dkh.on_history:A,B}` is A where the data are split by dates, and B where they are simulated."""
    return value if "test_start" in list(_root_.data) else otherwise


OmegaConf.register_new_resolver("dkh.on_history", on_history, replace=True)
