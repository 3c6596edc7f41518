# @package _global_
# experiment=any_option_history on a history, and experiment=any_option_simulated on simulated paths.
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
