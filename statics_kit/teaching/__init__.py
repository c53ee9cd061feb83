"""For teachers: copies of the lessons, lecture notebooks and homework."""
