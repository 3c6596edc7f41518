# @package _global_
# One hedger for European calls and puts of any strike, and any expiry up to the maturity.
# The run is tested on `payoff` at that maturity, and `dkh test` takes any other. See docs/any-option.md.
defaults:
  - override /model: local_feedback
  - override /features: any_option
  - override /objective: step_errors
  - override /maturity: 6m

model:
  updates: 3200
optimizer:
  lr: 3.0e-3
  final_ratio: 0.1
trainer:
  max_epochs: 400
