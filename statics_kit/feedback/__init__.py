"""Feedback on a learner's own answers and equations: it diagnoses, and never reveals."""
