"""Quotes of listed options: their files, their checks, and holding periods that return `Paths`."""
