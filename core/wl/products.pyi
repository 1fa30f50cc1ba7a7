# This module has a C interface only; see products.pxd.
