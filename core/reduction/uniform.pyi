# This module has a C interface only; see uniform.pxd.
