# This module has a C interface only; see ranking.pxd.
