"""The rough Bergomi model, whose variance remembers its whole past."""

import math
from dataclasses import dataclass

import torch
from torch.fft import irfft, rfft

from deep_kernel_hedging.errors import check_number
from deep_kernel_hedging.markets.base import Market, compound
from deep_kernel_hedging.paths import Paths


@dataclass(frozen=True, kw_only=True)
class RoughBergomi(Market):
    """ν_t = xi exp(eta Y_t − eta² Var Y_t / 2), Y_t = √(2H) ∫₀ᵗ (t − s)^(H − ½) dZ_s, with H = `hurst`.

    dS = mu S dt + √ν S dW and dW dZ = rho dt. Y follows the hybrid scheme: its integral is exact over the
    latest step, where the kernel is singular, and takes the kernel's mean over each earlier one.
    """

    xi: float = 0.04
    eta: float = 1.9
    hurst: float = 0.1
    rho: float = -0.9

    def __post_init__(self) -> None:
        super().__post_init__()
        check_number("xi", self.xi, at_least=0, at_most=25)
        check_number("eta", self.eta, at_least=0, at_most=10)
        check_number("hurst", self.hurst, above=0, below=1)
        check_number("rho", self.rho, at_least=-1, at_most=1)

    def simulate(self, n_paths: int, steps: int, generator: torch.Generator) -> Paths:
        z, within, other = torch.randn(3, n_paths, steps, generator=generator, dtype=torch.float64)
        power, scale = self.hurst + 0.5, self.dt**self.hurst
        lags = torch.arange(steps + 1, dtype=torch.float64)
        kernel = scale * math.sqrt(2 * self.hurst) * (lags**power).diff() / power
        unexplained = (scale**2 - kernel[0] ** 2).clamp(min=0)  # by the latest step's increment of Z
        y = irfft(rfft(z, 2 * steps) * rfft(kernel, 2 * steps))[:, :steps] + unexplained.sqrt() * within
        # The scheme's own variance of Y, not t^2H, keeps the mean of ν exactly at xi.
        exponent = self.eta * y - self.eta**2 / 2 * (kernel.square().cumsum(0) + unexplained)
        variance = self.xi * torch.nn.functional.pad(exponent, (1, 0)).exp_()
        w, total = self.rho * z + math.sqrt(1 - self.rho**2) * other, variance[:, :-1] * self.dt
        spot = compound((self.mu * self.dt - total / 2 + total.sqrt() * w)[..., None])
        return Paths(spot, variance[..., None], self.dt, self.r)
