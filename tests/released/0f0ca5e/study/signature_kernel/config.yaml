seed: 0
scaling: null
compiled: true
rerun: false
optimizer:
  _target_: deep_kernel_hedging.recipes.optimizer.Optimizer
  lr: 0.003
  final_ratio: 1.0
  weight_decay: 0.005
patience: null
test_curve_every: 0
callbacks: {}
tracking:
  experiment: deep-kernel-hedging
  pictures: false
model:
  _target_: deep_kernel_hedging.hedgers.kernel.KernelHedger
  n_random: 20
  gamma: null
  ridge: 1.0e-06
loss:
  _target_: deep_kernel_hedging.risk.quadratic.Quadratic
maturity:
  steps: 10
payoff:
  _target_: deep_kernel_hedging.contracts.european_call.EuropeanCall
  strike: 1.0
features:
  _target_: deep_kernel_hedging.features.signature.Signature
  order: 3
frictions:
  _target_: deep_kernel_hedging.frictions.Frictions
  cost: 0.0
  impact: 0.0
  min_position: null
  max_position: null
instruments: {}
v0: {}
policy:
  _target_: deep_kernel_hedging.recipes.policy.Policy
objective:
  _target_: deep_kernel_hedging.recipes.objective.Objective
trainer:
  _target_: deep_kernel_hedging.training.trainer.make_trainer
  max_epochs: 3
  accelerator: cpu
  devices: 1
  precision: 32-true
  enable_progress_bar: true
  enable_checkpointing: false
data:
  _target_: deep_kernel_hedging.data.sources.history_data
  file: null
  ticker: null
  column: null
  symbol: null
  date_format: null
  decimal: null
  date_column: null
  sheet: null
  encoding: null
  implied_file: null
  implied_ticker: null
  train_start: null
  val_start: null
  val_fraction: 0.0
  test_start: '2015-01-01'
  test_end: null
  test_year: null
  gap: 0
  n_train: 96
  n_test: 60
  rate: 0.0
  days_per_year: 252
  batch_size: 32
  sample: true
