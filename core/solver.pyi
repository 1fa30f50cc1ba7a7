# This module has a C interface only; see solver.pxd.
