defaults:
  - kind/history
  - _self_

ticker: ???
