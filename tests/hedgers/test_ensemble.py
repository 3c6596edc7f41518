import pytest
import torch

import deep_kernel_hedging as dkh


def fitted(kind, seed=0, epochs=3, **settings):
    data = dkh.SimulatedData(dkh.Heston(), dkh.Task(steps=5), n_train=70, n_test=30)
    hedger = kind(data.problem, dkh.Recipe(seed=seed), **settings)
    dkh.fit_and_test(hedger, data, dkh.make_trainer(max_epochs=epochs, enable_progress_bar=False))
    return hedger, data.test


def test_one_member_is_the_deep_kernel_hedger():
    (ensemble, test), (single, _) = fitted(dkh.EnsembleHedger, members=1), fitted(dkh.DeepKernelHedger)
    assert torch.equal(ensemble.positions(test), single.positions(test))


def test_it_holds_the_mean_of_members_that_no_other_seed_has():
    (first, test), (second, _) = (fitted(dkh.EnsembleHedger, seed, members=2) for seed in (0, 1))
    each = [member.positions(test) for member in (*first.members, *second.members)]
    torch.testing.assert_close(first.positions(test), (each[0] + each[1]) / 2)
    assert len({one.sum().item() for one in each}) == 4


def test_updates_stop_a_member_after_the_epoch_that_reaches_them():
    stopped, test = fitted(dkh.EnsembleHedger, epochs=50, members=1, updates=7)  # three batches an epoch
    assert torch.equal(stopped.positions(test), fitted(dkh.DeepKernelHedger, epochs=3)[0].positions(test))


def test_feedback_stays_within_its_cap_of_the_ensemble():
    plain, test = fitted(dkh.EnsembleHedger, members=2)
    without, capped = (
        fitted(dkh.FeedbackHedger, members=2, delta_share=0, **one)[0]
        for one in ({"strength": 0}, {"cap": 1e-3})
    )
    assert torch.equal(without.positions(test), plain.positions(test))
    assert (capped.positions(test) - plain.positions(test)).abs().max().item() == pytest.approx(1e-3)


def test_the_delta_takes_its_share():
    plain, test = fitted(dkh.EnsembleHedger, members=1)
    mixed, _ = fitted(dkh.FeedbackHedger, members=1, strength=0, delta_share=0.25)
    torch.testing.assert_close(mixed.positions(test), 0.75 * plain.positions(test) + 0.25 * test.delta)


@pytest.mark.parametrize(
    ("override", "expected"),
    [("model.strength=16", "model.strength"), ("model.variance_floor=0", "model.variance_floor")],
)
def test_a_doubling_strategy_is_refused(override, expected, configured):
    with pytest.raises(dkh.InputError, match=expected):
        configured("experiment=real_data", override)


@pytest.mark.parametrize("preset", ["low_data", "real_data"])
def test_a_preset_takes_another_model(preset, configured):
    assert type(configured(f"experiment={preset}", "model=deep").hedger) is dkh.DeepHedger
