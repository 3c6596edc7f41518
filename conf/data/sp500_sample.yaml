# The index from 1999 to 2018, as the arch package ships it.
defaults:
  - kind/history
  - _self_

sample: true
test_start: "2015-01-01"
