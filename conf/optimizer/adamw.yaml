_target_: torch.optim.AdamW # or any class of torch.optim, with its own arguments added
lr: 1.0e-3
final_ratio: 0.1 # of lr, reached on a cosine unless there is another scheduler
weight_decay: 5.0e-3
