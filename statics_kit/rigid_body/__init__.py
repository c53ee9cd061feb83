"""A rigid plane body held by bars: `RigidBody`."""
