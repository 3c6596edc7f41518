_target_: torch.optim.lr_scheduler.StepLR # or any scheduler of torch.optim
step_size: 30
gamma: 0.3
interval: epoch # or step
