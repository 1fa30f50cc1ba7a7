# This module has a C interface only; see pendants.pxd.
