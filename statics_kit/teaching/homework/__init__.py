"""Issuing homework to a class, and reading and judging one student's answers."""
