# An ensemble that holds more when its hedge has fallen behind the option, and less when it is ahead.
defaults:
  - ensemble
  - _self_

_target_: deep_kernel_hedging.hedgers.feedback.FeedbackHedger
updates: 1500
strength: 2.0 # times μ/σ² of the training paths; at most 2
cap: 0.75 # the most units that the feedback adds or takes away; null is no cap
variance_floor: null # σ² is each date's variance plus this share of the mean; null is one σ² for all dates
