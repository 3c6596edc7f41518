# @package _global_
defaults:
  - kind/apart
  - _self_

# The training loss should fall close to zero.
trainer:
  max_epochs: 500
  overfit_batches: 1
