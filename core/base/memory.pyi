# This module has a C interface only; see memory.pxd.
