# @package _global_
# The paper's three-month call and training settings, with a variance swap traded beside the spot.
defaults:
  - override /data: heston
  - override /maturity: 3m
  - override /instruments: variance_swap

data:
  n_train: 1000
