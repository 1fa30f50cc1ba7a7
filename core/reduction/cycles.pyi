# This module has a C interface only; see cycles.pxd.
