"""Worked solutions, derived from the model and held as data."""
