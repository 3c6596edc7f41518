# @package _global_
defaults:
  - kind/apart
  - _self_

trainer:
  max_epochs: 2
  limit_train_batches: 4
