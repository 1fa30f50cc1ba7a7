# This module has a C interface only; see profiles.pxd.
