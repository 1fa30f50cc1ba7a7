# This module has a C interface only; see twins.pxd.
