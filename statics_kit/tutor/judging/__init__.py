"""Judging a learner's values and equations."""
