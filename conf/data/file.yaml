defaults:
  - kind/history
  - _self_

file: ???
