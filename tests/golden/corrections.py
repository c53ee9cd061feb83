"""Facts that have been put right since the release, by section and case, each with its reason.

The record itself is never written again from later code.
"""

CORRECTED = {}
