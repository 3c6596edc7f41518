# @package _global_
# Trains one hedger for every market: add data.corpus=FOLDER. See docs/pretrained.md.
defaults:
  - override /model: many_markets
  - override /features: market_state
  - override /objective: scaled_errors
  - override /data: corpus

maturity:
  steps: 126
optimizer:
  lr: 8.0e-3
  final_ratio: 0.02
  weight_decay: 0.05
trainer:
  max_epochs: 25
  gradient_clip_val: 0.013
