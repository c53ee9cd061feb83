"""What each kind of structure states: its equilibrium and its geometry."""
