# This module has a C interface only; see specifier.pxd.
