"""Ramsey graphs and numbers."""
