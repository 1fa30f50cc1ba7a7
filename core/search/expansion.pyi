# This module has a C interface only; see expansion.pxd.
