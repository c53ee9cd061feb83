"""A rigid bar on rods: `RigidBar`."""
