"""The slips that can be named, and the search for one that explains a wrong answer."""
