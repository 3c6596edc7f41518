_target_: deep_kernel_hedging.contracts.one_touch.OneTouch
strike: 1.05 # the level to touch, above or below the first spot
