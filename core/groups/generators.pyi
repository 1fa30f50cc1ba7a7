# This module has a C interface only; see generators.pxd.
