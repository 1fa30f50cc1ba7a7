# This module has a C interface only; see scouting.pxd.
