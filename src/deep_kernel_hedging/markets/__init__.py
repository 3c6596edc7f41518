"""Simulators that return Paths."""
