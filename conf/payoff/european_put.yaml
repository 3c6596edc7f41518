_target_: deep_kernel_hedging.contracts.european_put.EuropeanPut
strike: 1.0
