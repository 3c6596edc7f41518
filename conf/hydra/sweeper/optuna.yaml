_target_: hydra_plugins.dkh_sweepers.OptunaSweeper
n_trials: 20
n_jobs: 2 # trials that are proposed together, and so run side by side
direction: minimize
sampler:
  _target_: optuna.samplers.TPESampler
  seed: 0 # the same command proposes the same trials, and so resumes
params: null # the search space, as on the command line
