# @package _global_
# The call on Heston paths under the quadratic loss, by training size.
defaults:
  - kind/paper
  - _self_

hydra:
  sweeper:
    params:
      maturity: 1m,3m,6m
      data.n_train: 250,500,1000,2500
      model: kernel,deep,deep_kernel
      seed: range(10)
