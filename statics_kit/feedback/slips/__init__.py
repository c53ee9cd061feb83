"""Faulty rules: the catalogue, and the results and equations that each leads to."""
