_target_: deep_kernel_hedging.recipes.step_errors.StepErrors
final_weight: 0.1
