# This module has a C interface only; see folding.pxd.
