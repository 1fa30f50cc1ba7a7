# This module has a C interface only; see matcher.pxd.
