"""Bars on one line: `Axial`."""
