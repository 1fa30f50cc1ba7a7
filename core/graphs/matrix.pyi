# This module has a C interface only; see matrix.pxd.
