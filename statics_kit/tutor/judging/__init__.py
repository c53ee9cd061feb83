"""Judging a student's values and equations."""
