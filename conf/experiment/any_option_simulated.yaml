# @package _global_
# One hedger for European calls and puts of any strike and expiry, from simulated paths. It follows low_data.
defaults:
  - override /model: any_option_simulated
  - override /features: any_option_simulated
  - override /objective: step_errors
  - override /maturity: 6m

optimizer:
  lr: 3.0e-3
  final_ratio: 0.1
trainer:
  max_epochs: 400
