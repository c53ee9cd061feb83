"""Expressions as a teacher writes them, and their typesetting in every notation."""
