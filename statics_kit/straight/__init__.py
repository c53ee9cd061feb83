"""What rigid bars and beams share: a straight length, with supports and loads along it."""
