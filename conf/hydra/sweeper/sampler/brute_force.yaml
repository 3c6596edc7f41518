_target_: optuna.samplers.BruteForceSampler
_partial_: true
seed: 0 # the same command proposes the same trials, and so resumes
