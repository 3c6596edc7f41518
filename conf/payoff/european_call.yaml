_target_: deep_kernel_hedging.contracts.european_call.EuropeanCall
strike: 1.0
