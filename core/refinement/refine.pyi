# This module has a C interface only; see refine.pxd.
