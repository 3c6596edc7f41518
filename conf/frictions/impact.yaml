defaults:
  - none
  - _self_

impact: 0.01
