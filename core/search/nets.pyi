# This module has a C interface only; see nets.pxd.
