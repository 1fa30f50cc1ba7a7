# This module has a C interface only; see tree.pxd.
