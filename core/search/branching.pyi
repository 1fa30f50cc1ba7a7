# This module has a C interface only; see branching.pxd.
