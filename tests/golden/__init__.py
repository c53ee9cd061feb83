"""The golden record: what release 4d564db does, seen through public names only.

docs/developing.md says what it holds, and how to read a difference.
"""
