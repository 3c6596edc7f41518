_target_: deep_kernel_hedging.contracts.lookback.LookbackCall
strike: 1.0
