"""Solved structures: the core's numbers under the user's names, and its failures in words."""
