# @package _global_
# For daily quotes of listed options: add data=chain data.file=PATH. docs/listed-options.md has the results.
defaults:
  - override /model: correction
  - override /data: heston_chain

scaling: 0 # the features come weighted
compiled: false # a hundred steps take less time than loading the compiled ones
optimizer:
  eps: 1.0e-12 # a day's squared error is about a millionth
trainer:
  limit_train_batches: 100
