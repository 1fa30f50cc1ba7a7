"""Every algorithm, on the vertices 0..n-1. Private: it may change in any release."""
