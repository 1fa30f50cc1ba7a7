# This module has a C interface only; see control.pxd.
