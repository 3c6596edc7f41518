"""What the names and formats of earlier releases need. Nothing here matters to a new run."""
