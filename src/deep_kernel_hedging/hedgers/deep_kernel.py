"""The paper's hedger."""

from deep_kernel_hedging.hedgers.learned import LearnedHedger
from deep_kernel_hedging.layers.dense import embedding
from deep_kernel_hedging.layers.random_features import Bandwidth, RandomFeatureNetwork, RandomFeatures
from deep_kernel_hedging.problem import Problem
from deep_kernel_hedging.recipes.recipe import Recipe


class DeepKernelHedger(LearnedHedger):
    """φ(x) = β·√(2/D) cos(Wz + b), z = ψ(x) / ‖ψ(x)‖ / γ. It learns ψ, γ and β: 16d + 389 weights by default.

    ψ has one hidden layer of `width` and `latent` outputs, and D = `n_random`. With the `activation` "relu"
    or "tanh" it is the paper's deep RFNN.
    """

    network: RandomFeatureNetwork

    def __init__(
        self,
        problem: Problem,
        recipe: Recipe | None = None,
        *,
        width: int = 16,
        latent: int = 16,
        n_random: int = 100,
        gamma: float = 1.0,
        ridge: float = 1e-6,
        activation: str = "cos",
    ) -> None:
        super().__init__(problem, recipe)
        representation = embedding(problem.n_features, width, latent, self.generator()).append(
            Bandwidth(gamma)
        )
        features = RandomFeatures(latent, n_random, activation, self.generator("random features"))
        self.network = RandomFeatureNetwork(representation, features, self.n_outputs, ridge)
