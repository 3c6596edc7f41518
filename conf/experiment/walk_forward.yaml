# @package _global_
# Refits each year on all that came before it, and tests on the options written in that year.
# On other prices, add data=file data.file=PATH and their years, as data.test_year='range(2015,2026)'.
defaults:
  - real_data
  - _self_

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      data.test_year: range(2004,2019)
