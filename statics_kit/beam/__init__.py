"""Beams that bend: `Beam`."""
