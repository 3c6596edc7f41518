_target_: deep_kernel_hedging.contracts.asian_call.AsianCall
strike: 1.0
