defaults:
  - deep_kernel
  - _self_

activation: tanh
