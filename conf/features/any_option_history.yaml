defaults:
  - any_option_simulated
  - _self_

long_memory: true
