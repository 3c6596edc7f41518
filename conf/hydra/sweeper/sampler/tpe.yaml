_target_: optuna.samplers.TPESampler
_partial_: true
seed: 0 # the same command proposes the same trials, and so resumes
