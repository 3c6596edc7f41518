"""The shape annotations are in force during the tests."""

import pytest
import torch
from jaxtyping import TypeCheckError

import deep_kernel_hedging as dkh


def test_an_argument_of_another_shape_fails():
    with pytest.raises(TypeCheckError, match="errors"):
        dkh.Quadratic().risk(torch.zeros(3, 2))


def test_fields_that_disagree_on_a_size_fail():
    with pytest.raises(TypeCheckError, match="variance"):
        dkh.Paths(torch.ones(2, 5, 1), torch.ones(2, 4, 1), dt=0.1)


def test_a_result_of_another_shape_fails(monkeypatch):
    paths = dkh.Paths(torch.ones(2, 5, 1), torch.ones(2, 5, 1), dt=0.1)
    monkeypatch.setattr(torch, "exp", torch.sum)
    with pytest.raises(TypeCheckError, match="return value"):
        _ = paths.growth
