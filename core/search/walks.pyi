# This module has a C interface only; see walks.pxd.
