"""Real prices: files, Yahoo, realised variance and windows."""
