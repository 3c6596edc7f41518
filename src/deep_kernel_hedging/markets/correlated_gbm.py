"""Several assets that follow correlated geometric Brownian motions."""

import math
from dataclasses import dataclass

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.errors import ArgumentError, check_number
from deep_kernel_hedging.markets.base import Market, Series, compound, frozen, lognormal_calls
from deep_kernel_hedging.paths import Paths

ROUNDING = 1e-9


@dataclass(frozen=True, kw_only=True)
class CorrelatedGBM(Market):
    """dS_i = mu S_i dt + sigma_i S_i dW_i, drawn exactly. `correlation` is every pair's, or a matrix."""

    sigma: tuple[float, ...] = (0.15, 0.2, 0.25)
    correlation: float | tuple[tuple[float, ...], ...] = 0.5

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "sigma", frozen(self.sigma))
        object.__setattr__(self, "correlation", frozen(self.correlation))
        if not (isinstance(self.sigma, tuple) and self.sigma):
            raise ArgumentError(
                "sigma", f"must be a list with a volatility for each asset; got {self.sigma!r}."
            )
        for sigma in self.sigma:
            check_number("sigma", sigma, at_least=0, at_most=5)
        self._check_correlation()

    @property
    def n_assets(self) -> int:
        return len(self.sigma)

    def simulate(self, n_paths: int, steps: int, generator: torch.Generator) -> Paths:
        sigma, correlation = torch.tensor(self.sigma, dtype=torch.float64), self._matrix()
        # Unlike Cholesky's factor, the symmetric root exists for assets that move as one.
        values, vectors = torch.linalg.eigh(correlation)
        root = vectors * values.clamp(min=0).sqrt() @ vectors.T
        noise = torch.randn(n_paths, steps, self.n_assets, generator=generator, dtype=torch.float64) @ root
        spot = compound((self.mu - sigma**2 / 2) * self.dt + sigma * math.sqrt(self.dt) * noise)
        variance = sigma.square().repeat(n_paths, steps + 1, 1)
        return Paths(spot, variance, self.dt, self.r, correlation.expand(n_paths, -1, -1))

    def call_prices(self, spot: Series, variance: Series, strike: float, steps: int) -> Series:
        return lognormal_calls(self, spot, variance, strike, steps)

    def _matrix(self) -> Float[Tensor, "assets assets"]:
        given = torch.tensor(self.correlation, dtype=torch.float64)
        return given if given.ndim else given.repeat(self.n_assets, self.n_assets).fill_diagonal_(1)

    def _check_correlation(self) -> None:
        n, entries = self.n_assets, [self.correlation]
        if isinstance(self.correlation, tuple):
            rows = self.correlation
            if [len(row) if isinstance(row, tuple) else 0 for row in rows] != [n] * n:
                raise ArgumentError("correlation", f"must be one number, or {n} rows of {n} for {n} assets.")
            entries = [entry for row in rows for entry in row]
        for entry in entries:
            check_number("correlation", entry, at_least=-1, at_most=1)
        matrix = self._matrix()
        if max((matrix - matrix.T).abs().max(), (matrix.diagonal() - 1).abs().max()) > ROUNDING:
            raise ArgumentError("correlation", "must be symmetric, with ones on its diagonal.")
        if torch.linalg.eigvalsh(matrix)[0] < -ROUNDING:
            raise ArgumentError(
                "correlation",
                f"is impossible for {n} assets: the matrix has a negative eigenvalue. Move it towards zero.",
            )
