"""Linear algebra over GF(2) in place of search."""
