"""Shrinking a graph before it is searched."""
