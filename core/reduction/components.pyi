# This module has a C interface only; see components.pxd.
