"""Deep kernel hedging."""
