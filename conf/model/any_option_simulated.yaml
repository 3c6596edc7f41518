# model=local_feedback with a fixed number of gradient steps.
defaults:
  - local_feedback
  - _self_

updates: 3200
