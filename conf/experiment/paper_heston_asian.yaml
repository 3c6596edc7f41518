# @package _global_
# The Asian call on Heston paths.
defaults:
  - kind/paper
  - _self_
  - override /payoff: asian_call

hydra:
  sweeper:
    params:
      maturity: 1m,3m,6m
      model: kernel,deep,deep_kernel
      seed: range(10)
