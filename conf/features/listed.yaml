_target_: deep_kernel_hedging.features.listed.Listed
