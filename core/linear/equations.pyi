# This module has a C interface only; see equations.pxd.
