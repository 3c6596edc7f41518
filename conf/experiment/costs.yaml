# @package _global_
# The task on which scripts/benchmark_pfhedge.py compares this package with pfhedge.
defaults:
  - override /data: gbm
  - override /maturity: 20d
  - override /loss: cvar
  - override /frictions: proportional
  - override /policy: band
  - override /v0: zero

data:
  n_train: 20000
  n_test: 100000
  batch_size: 256 # about 13 paths in each batch's tail
  market:
    mu: 0.0
    r: 0.0
    dt: 0.004 # 1/250
    sigma: 0.2

# Chosen, like n_train and batch_size, on 50,000 validation paths.
optimizer:
  lr: 1.0e-2
trainer:
  max_epochs: 3
