# This module has a C interface only; see cover.pxd.
