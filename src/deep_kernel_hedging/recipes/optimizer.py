"""The settings of AdamW."""

import math
from dataclasses import dataclass

from deep_kernel_hedging.errors import check_number


@dataclass(frozen=True)
class Optimizer:
    """AdamW whose learning rate falls on a cosine over the steps, from `lr` to `final_ratio` times `lr`."""

    lr: float = 1e-3
    final_ratio: float = 0.1
    weight_decay: float = 5e-3

    def __post_init__(self) -> None:
        check_number("lr", self.lr, above=0)
        check_number("final_ratio", self.final_ratio, at_least=0, at_most=1)
        check_number("weight_decay", self.weight_decay, at_least=0)

    def learning_rate(self, step: int, total_steps: float) -> float:
        cosine = (1 + math.cos(math.pi * min(step / total_steps, 1))) / 2
        return self.lr * (self.final_ratio + (1 - self.final_ratio) * cosine)
