# @package _global_
# Tests the shipped hedger, with no fit: add data=file data.file=PATH. See docs/pretrained.md.
defaults:
  - override /model: pretrained
  - override /features: market_state
  - override /data: sp500_sample
  - override /maturity: 20d
