# Needs data.ticker=SYMBOL.
defaults:
  - kind/history
