_target_: deep_kernel_hedging.recipes.capital.FixedCapital
amount: 0.0
