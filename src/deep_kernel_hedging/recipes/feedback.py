"""Holding more when the hedge has fallen behind the option, and less when it is ahead."""

import torch
from jaxtyping import Float
from torch import Tensor

from deep_kernel_hedging.scenarios import Scenarios


def optimal_multiple(train: Scenarios) -> Float[Tensor, " instruments"]:
    """m = E[RRᵀ]⁻¹ E[R] over the assets' excess returns R of one step: about μ/σ². Other instruments get 0.

    Feedback of c·m multiplies a shortfall by 1 − c·m·R each step. Over these returns the mean square of that
    factor is least at c = 1, is one at c = 0 and c = 2, and beyond 2 compounds as a doubling strategy does.
    """
    n_assets = train.paths.spot.shape[-1]
    returns = (train.gains / train.prices)[..., :n_assets].flatten(0, 1).cpu().double()
    # Returns under 1e-9 are rounding, not moves.
    inverse = torch.linalg.pinv(returns.T @ returns / len(returns), atol=1e-18, rtol=1e-9, hermitian=True)
    return torch.nn.functional.pad(inverse @ returns.mean(0), (0, train.gains.shape[-1] - n_assets))


def with_feedback(
    base: Float[Tensor, "paths steps instruments"],
    multiple: Float[Tensor, " instruments"],
    cap: float | None,
    scenarios: Scenarios,
) -> Float[Tensor, "paths steps instruments"]:
    """`base`, plus `multiple` times the shortfall in money of each instrument, by at most `cap` units.

    The shortfall is the rise of the option's reference value since the first date, less what these very
    positions have earned after costs and limits.
    """
    frictions, prices = scenarios.frictions, scenarios.prices
    units = torch.where(multiple == 0, 0, multiple / prices)  # a swap's price may be zero
    owed = scenarios.value - scenarios.value[:, :1]
    earned, positions = torch.zeros_like(owed[:, 0]), [torch.zeros_like(base[:, 0])]
    for k in range(base.shape[1]):
        extra = units[:, k] * (owed[:, k] - earned)[:, None]
        positions.append(frictions.limit(base[:, k] + (extra if cap is None else extra.clamp(-cap, cap))))
        earned = earned + (positions[-1] * scenarios.gains[:, k]).sum(-1)
        if frictions.charges:
            earned = earned - frictions.paid(torch.stack(positions[-2:], dim=1), prices[:, k, None])[:, 1]
    return torch.stack(positions[1:], dim=1)
