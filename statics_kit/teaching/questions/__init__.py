"""A question and its parts: an exercise, endless practice and homework alike."""
