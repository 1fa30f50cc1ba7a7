# This module has a C interface only; see equitable.pxd.
