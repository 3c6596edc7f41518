_target_: deep_kernel_hedging.hedgers.deep.DeepHedger
width: 16
depth: 2
