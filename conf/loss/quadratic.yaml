_target_: deep_kernel_hedging.risk.quadratic.Quadratic
