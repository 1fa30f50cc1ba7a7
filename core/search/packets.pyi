# This module has a C interface only; see packets.pxd.
