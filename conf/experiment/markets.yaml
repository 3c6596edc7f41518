# @package _global_
# The recipe for real prices on each of several histories: add histories=FOLDER, or data.file=A,B,C.
# With data.pool=FOLDER each also learns from the others.
defaults:
  - real_data
  - override /data: file
  - _self_

histories: null

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      data.file: ${files:${histories}}
