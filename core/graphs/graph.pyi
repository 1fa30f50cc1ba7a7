# This module has a C interface only; see graph.pxd.
