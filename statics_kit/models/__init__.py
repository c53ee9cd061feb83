"""Immutable descriptions of structures. Each checks itself and can state its values as scalars."""
