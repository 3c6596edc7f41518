import math

import pytest
import torch
from scipy.stats import norm

from deep_kernel_hedging.errors import InputError
from deep_kernel_hedging.paths import Paths
from deep_kernel_hedging.problem import Problem, Task
from deep_kernel_hedging.recipes.capital import FixedCapital, LearnedCapital, ReferenceCapital, StateCapital
from deep_kernel_hedging.recipes.recipe import Recipe
from deep_kernel_hedging.risk.cvar import CVaR
from deep_kernel_hedging.risk.entropic import Entropic

RATE = 0.1
VOLATILITY = torch.linspace(0.1, 0.5, 9, dtype=torch.float64)
NO_WEIGHTS = torch.zeros(0)


def scenarios(volatility=VOLATILITY, implied=None, later=0.09):
    """Paths of one year that start from `volatility`, after which every variance is `later`."""
    variance = torch.full((len(volatility), 5, 2), later, dtype=torch.float64)
    variance[:, 0, 0] = volatility**2
    if implied is not None:
        variance[:, 0, 1] = implied**2
    spot = torch.ones_like(variance[..., :1])
    paths = Paths(spot, variance[..., :1], 0.25, RATE, None, None if implied is None else variance[..., 1])
    return Problem(Task(4), 0.25, RATE, has_implied=implied is not None).scenarios(paths)


def black_scholes(volatility):
    d1 = RATE / volatility + volatility / 2
    return torch.from_numpy(norm.cdf(d1) - math.exp(-RATE) * norm.cdf(d1 - volatility))


def test_fixed_capital_is_its_amount():
    assert FixedCapital(0.25)(scenarios(), NO_WEIGHTS).tolist() == [0.25] * 9


def test_reference_capital_is_each_paths_price_in_money_of_the_first_day():
    torch.testing.assert_close(ReferenceCapital()(scenarios(), NO_WEIGHTS), black_scholes(VOLATILITY))


def test_the_closest_single_amount_is_the_mean():
    rule = LearnedCapital()
    assert rule(scenarios(), rule.closest(scenarios(), VOLATILITY)).tolist() == pytest.approx([0.3] * 9)


def test_state_capital_carries_a_correction_to_new_states_and_reads_only_the_first_day():
    def price(volatility, implied):
        return black_scholes(volatility) + 0.01 - 0.2 * volatility + 0.3 * volatility**2 + 0.1 * implied

    rule, implied = StateCapital(), VOLATILITY[[3, 0, 7, 1, 8, 2, 6, 4, 5]]
    weights = rule.closest(scenarios(VOLATILITY, implied), price(VOLATILITY, implied))
    new = (VOLATILITY + 0.07, implied.flip(0))
    torch.testing.assert_close(rule(scenarios(*new, later=0.5), weights), price(*new))


def test_state_capital_is_one_amount_where_all_paths_start_alike():
    rule, alike = StateCapital(), scenarios(torch.full_like(VOLATILITY, 0.2))
    weights = rule.closest(alike, VOLATILITY)
    assert rule(alike, weights).tolist() == pytest.approx([0.3] * 9)
    assert weights.abs().max() < 1


@pytest.mark.parametrize("loss", [CVaR(), Entropic()])
@pytest.mark.parametrize("rule", [LearnedCapital(), StateCapital()])
def test_v0_is_not_learned_where_more_always_helps(loss, rule):
    with pytest.raises(InputError, match="cannot be learned"):
        Recipe(loss=loss, v0=rule).capital(Problem(Task(2), 0.01))
