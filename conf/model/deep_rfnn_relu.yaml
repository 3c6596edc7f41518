defaults:
  - deep_kernel
  - _self_

activation: relu
