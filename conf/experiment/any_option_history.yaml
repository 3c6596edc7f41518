# @package _global_
# One hedger for European calls and puts of any strike and expiry, from a history. It follows real_data.
defaults:
  - override /model: any_option_history
  - override /features: any_option_history
  - override /data: sp500_sample
  - override /maturity: 6m

optimizer:
  lr: 1.0e-3
  final_ratio: 0.1
trainer:
  max_epochs: 400
