# @package _global_
# One process and autograd, so that breakpoints work, and a place of its own for the results.
compiled: false
rerun: true
tracking:
  experiment: debug
hydra:
  launcher:
    n_jobs: 1
  run:
    dir: outputs/debug/${now:%Y-%m-%d}/${now:%H-%M-%S-%f}
  sweep:
    dir: multirun/debug/${now:%Y-%m-%d}/${now:%H-%M-%S-%f}
