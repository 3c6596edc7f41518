# @package _global_
# Cosine, ReLU and tanh features, with and without a learned representation.
defaults:
  - kind/paper
  - _self_

hydra:
  sweeper:
    params:
      model: kernel,rfnn_relu,rfnn_tanh,deep_kernel,deep_rfnn_relu,deep_rfnn_tanh
      seed: range(10)
