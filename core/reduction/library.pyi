# This module has a C interface only; see library.pxd.
