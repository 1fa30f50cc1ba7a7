# This module has a C interface only; see sorting.pxd.
