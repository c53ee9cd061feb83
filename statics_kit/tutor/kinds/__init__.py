"""What the tutor needs to know of each kind of structure."""
