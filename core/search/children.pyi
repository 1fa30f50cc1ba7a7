# This module has a C interface only; see children.pxd.
