"""Reading what a student types."""
