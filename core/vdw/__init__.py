"""Van der Waerden numbers."""
