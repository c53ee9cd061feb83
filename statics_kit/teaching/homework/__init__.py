"""Issuing homework to a class, and marking it."""
