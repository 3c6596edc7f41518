# @package _global_
# One hedger for European calls and puts of any strike, and any expiry up to the maturity.
# It follows real_data on a history, and low_data on simulated paths. See docs/hedging.md.
defaults:
  - override /model: any_option
  - override /features: any_option
  - override /objective: any_option
  - override /maturity: 6m

optimizer:
  lr: ${dkh.on_history:1.0e-3,3.0e-3}
  final_ratio: 0.1
trainer:
  max_epochs: 400
