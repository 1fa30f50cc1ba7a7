# This module has a C interface only; see affine.pxd.
