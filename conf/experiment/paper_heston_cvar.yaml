# @package _global_
# The call on Heston paths under CVaR.
defaults:
  - kind/paper
  - _self_
  - override /loss: cvar

hydra:
  sweeper:
    params:
      maturity: 1m,3m,6m
      model: kernel,deep,deep_kernel
      seed: range(10)
