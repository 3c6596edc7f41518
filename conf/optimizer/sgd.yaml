# The losses are about 1e-4 and their gradients as small, so the rate is far above AdamW's.
_target_: torch.optim.SGD
lr: 1.0
final_ratio: 0.1
weight_decay: 0.0
momentum: 0.9
