defaults:
  - kind/history
  - _self_

ticker: ^GSPC
train_start: "2010-01-01"
test_start: "2023-01-01"
test_end: "2026-05-31"
