# This module has a C interface only; see search.pxd.
