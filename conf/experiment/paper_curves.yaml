# @package _global_
# Test MSE against epoch and against training time.
defaults:
  - kind/paper
  - _self_

test_curve_every: 2

hydra:
  sweeper:
    params:
      model: kernel,deep,deep_kernel
      seed: range(10)
