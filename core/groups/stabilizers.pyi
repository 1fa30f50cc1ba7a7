# This module has a C interface only; see stabilizers.pxd.
