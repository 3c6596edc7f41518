_target_: deep_kernel_hedging.contracts.digital.DigitalCall
strike: 1.0
