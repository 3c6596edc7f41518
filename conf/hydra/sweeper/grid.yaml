_target_: hydra_plugins.dkh_sweepers.GridSweeper
max_batch_size: null # runs handed to the launcher at once; null is all
params: null # a grid of a preset's own, whose axes the command line replaces
