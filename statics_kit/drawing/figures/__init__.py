"""The pictures of each kind of structure, and charts."""
