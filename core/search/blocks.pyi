# This module has a C interface only; see blocks.pxd.
