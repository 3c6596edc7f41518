defaults:
  - none
  - _self_

cost: 0.002
