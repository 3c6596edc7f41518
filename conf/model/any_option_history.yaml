# A short fit of model=feedback.
defaults:
  - feedback
  - _self_

updates: 400
