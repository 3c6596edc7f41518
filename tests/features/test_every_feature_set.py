import math
from dataclasses import replace

import pytest
import torch

import deep_kernel_hedging as dkh

FEATURES = [dkh.Vanilla(), dkh.Signature(), dkh.Scaled(), dkh.Scaled(long_memory=True), dkh.Moneyness()]


def simulated(market, steps=6):
    paths = market.simulate(5, steps, torch.Generator().manual_seed(0))
    return replace(paths, implied_variance=1.2 * paths.variance[..., 0])


@pytest.mark.parametrize("features", FEATURES, ids=repr)
@pytest.mark.parametrize("payoff", [dkh.EuropeanCall(), dkh.AsianCall()], ids=repr)
def test_no_look_ahead(features, payoff):
    paths, later = simulated(dkh.Heston()), 1 + 0.1 * (torch.arange(7) > 3)
    other = replace(
        paths,
        spot=paths.spot * later[:, None],
        variance=paths.variance * later[:, None],
        implied_variance=paths.implied_variance * later,
    )
    ours, theirs = features(paths, payoff), features(other, payoff)
    assert torch.equal(ours[:, :4], theirs[:, :4])
    assert not torch.equal(ours[:, 4], theirs[:, 4])


@pytest.mark.parametrize("features", FEATURES, ids=repr)
def test_flat_prices_give_finite_features(features):
    assert features(simulated(dkh.GBM(mu=0, r=0, sigma=0)), dkh.EuropeanCall(1.1)).isfinite().all()


def test_values_on_one_path():
    spot = torch.tensor([1, math.exp(0.1), math.exp(0.3), 1], dtype=torch.float64)[None, :, None]
    volatility = torch.tensor([0.2, 0.3, 0.4, 0.5], dtype=torch.float64)[None, :, None]
    paths, call = dkh.Paths(spot, volatility**2, dt=0.25), dkh.EuropeanCall(math.exp(0.1))
    delta = (1 + math.erf((0.2 + 0.4**2 / 2 * 0.25) / (0.4 * 0.5) / math.sqrt(2))) / 2
    assert dkh.Moneyness()(paths, call)[0, 2].tolist() == pytest.approx([0.5, math.asinh(2), math.log(0.4)])
    assert dkh.Scaled()(paths, call)[0, 2].tolist() == pytest.approx(
        [0.5, delta, math.log(0.4), math.asinh(0.2 / 0.4), math.asinh(0.3 / 0.2)]
    )


@pytest.mark.parametrize(
    ("overrides", "power"),
    [
        ("features=signature", 1),
        ("data=sp500_sample", 1),
        ("data=sp500_sample features=signature", 1),
        ("data=sp500_sample features=signature scaling=0.5", 0.5),
        ("data=sp500_sample features=signature model=deep", 1),
        ("scaling=0", 0),
    ],
)
def test_features_are_standardised_unless_scaling_says_otherwise(overrides, power, configured):
    parts = configured("maturity.steps=5", "data.n_train=200", *overrides.split())
    with torch.no_grad():
        parts.hedger.prepare(parts.data.train)
    features = parts.data.train.features
    spot = parts.hedger.standardiser(features)[..., 1]
    assert spot.std().item() == pytest.approx(features[..., 1].std().item() ** (1 - power), rel=0.01)
    assert spot.mean().item() == pytest.approx(0 if power else 1, abs=0.01)
