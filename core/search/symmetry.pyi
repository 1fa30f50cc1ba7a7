# This module has a C interface only; see symmetry.pxd.
