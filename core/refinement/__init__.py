"""Partitions and colour refinement."""
