_target_: deep_kernel_hedging.features.scaled.Scaled
last_return: true
total_return: true
