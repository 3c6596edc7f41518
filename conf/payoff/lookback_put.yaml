_target_: deep_kernel_hedging.contracts.lookback.LookbackPut
strike: 1.0
