# This module has a C interface only; see small.pxd.
