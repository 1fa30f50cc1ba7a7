# This module has a C interface only; see polynomials.pxd.
