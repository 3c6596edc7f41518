"""One run: its check, its objects, its fit and what it leaves behind."""
