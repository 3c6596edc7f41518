_target_: deep_kernel_hedging.features.signature.Signature
order: 3
