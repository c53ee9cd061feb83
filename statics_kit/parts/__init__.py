"""What structures are built from: members, supports, loads and sections."""
