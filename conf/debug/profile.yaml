# @package _global_
defaults:
  - kind/apart
  - _self_

trainer:
  max_epochs: 5
  profiler: simple
