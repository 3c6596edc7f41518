defaults:
  - sampler: tpe
  - _self_

_target_: hydra_plugins.dkh_sweepers.OptunaSweeper
n_trials: 20
n_jobs: 2 # trials that are proposed together, and so run side by side
direction: minimize
params: null # the search space, as on the command line
