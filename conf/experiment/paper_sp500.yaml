# @package _global_
# The call on the S&P 500 with signatures.
defaults:
  - kind/paper
  - _self_
  - override /features: signature
  - override /data: sp500

hydra:
  sweeper:
    params:
      maturity: 10d,20d,40d
      model: kernel,deep,deep_kernel
      seed: range(10)
