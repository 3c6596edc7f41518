_target_: deep_kernel_hedging.recipes.band.Band
