# @package _global_
# The call on the S&P 500 with signatures, under CVaR.
defaults:
  - kind/paper
  - _self_
  - override /loss: cvar
  - override /features: signature
  - override /data: sp500

hydra:
  sweeper:
    params:
      maturity: 10d,20d,40d
      model: kernel,deep,deep_kernel
      seed: range(10)
