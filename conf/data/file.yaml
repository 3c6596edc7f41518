# Needs data.file=PATH.
defaults:
  - kind/history
