# @package _global_
# For a few hundred paths or fewer: add data.n_train=250, and any market, payoff or maturity.
# docs/low-data.md explains each part.
defaults:
  - override /model: local_feedback
  - override /features: moneyness
  - override /objective: step_errors

optimizer:
  lr: 3.0e-3
  final_ratio: 0.1
trainer:
  max_epochs: 200
