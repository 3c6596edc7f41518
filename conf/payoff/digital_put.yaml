_target_: deep_kernel_hedging.contracts.digital.DigitalPut
strike: 1.0
