# This module has a C interface only; see partition.pxd.
