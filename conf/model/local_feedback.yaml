# One deep kernel hedger, whose feedback is strongest on the dates with the least variance.
defaults:
  - feedback
  - _self_

members: 1
updates: null
delta_share: 0.0
catch_up: true
strength: 1.0
variance_floor: 0.1
