# The mean position of several deep kernel hedgers, each with the settings of deep_kernel.
defaults:
  - deep_kernel
  - _self_

_target_: deep_kernel_hedging.hedgers.ensemble.EnsembleHedger
members: 5
updates: null # gradient steps after which a member stops, if trainer.max_epochs has not stopped it
