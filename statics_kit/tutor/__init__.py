"""Exercises in a notebook: answer boxes, hints, and a way through the method line by line."""
