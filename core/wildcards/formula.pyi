# This module has a C interface only; see formula.pxd.
