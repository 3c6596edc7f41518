# @package _global_
# The paper's presets are sweeps. They share one MLflow experiment, so a run that two tables need is made once.
defaults:
  - override /v0: paper

tracking:
  experiment: paper
hydra:
  mode: MULTIRUN
