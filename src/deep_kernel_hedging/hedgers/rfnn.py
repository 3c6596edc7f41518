"""A random-feature neural network on the raw features."""

from torch import nn

from deep_kernel_hedging.hedgers.learned import LearnedHedger
from deep_kernel_hedging.layers.random_features import RandomFeatureNetwork, RandomFeatures
from deep_kernel_hedging.problem import Problem
from deep_kernel_hedging.recipes.recipe import Recipe


class RFNNHedger(LearnedHedger):
    """φ(x) = β·activation(Wx + b)/√D. It learns β alone. A seed gives every activation the same W and b."""

    def __init__(
        self,
        problem: Problem,
        recipe: Recipe | None = None,
        *,
        activation: str = "relu",
        n_random: int = 100,
        ridge: float = 1e-6,
    ) -> None:
        super().__init__(problem, recipe)
        features = RandomFeatures(problem.n_features, n_random, activation, self.generator("random features"))
        self.network = RandomFeatureNetwork(nn.Sequential(), features, self.n_outputs, ridge)
