# This module has a C interface only; see classes.pxd.
