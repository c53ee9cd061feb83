"""The sheet that a method writes on, its rendering, and solving equations by hand."""
