# For a history: the network corrects the delta at a volatility that remembers a year.
defaults:
  - scaled
  - _self_

long_memory: true
total_return: false
