"""Many runs: grids, searches, and the workers that run them."""
