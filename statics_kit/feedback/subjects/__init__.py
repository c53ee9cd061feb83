"""What each kind of structure offers to feedback: its names, its senses and its slips."""
