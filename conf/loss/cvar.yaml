_target_: deep_kernel_hedging.risk.cvar.CVaR
alpha: 0.05
