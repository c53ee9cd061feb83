"""Reading what a learner types."""
