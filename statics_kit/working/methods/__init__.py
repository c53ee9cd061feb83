"""The methods of solution, which put a structure's statements in order."""
