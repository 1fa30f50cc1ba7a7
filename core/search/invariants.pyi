# This module has a C interface only; see invariants.pxd.
