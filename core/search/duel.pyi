# This module has a C interface only; see duel.pxd.
