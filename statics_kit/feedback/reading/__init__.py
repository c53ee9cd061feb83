"""Reading what a learner types: its spelling, its names, its grammar and its value."""
