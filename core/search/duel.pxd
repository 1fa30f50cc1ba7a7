# A resumable hunt for an isomorphism between two graphs, which can only answer yes.

from isokit.core.base.bits cimport word
from isokit.core.base.control cimport Control
from isokit.core.base.memory cimport Arena
from isokit.core.graphs.graph cimport Graph
from isokit.core.search.cursor cimport Cursor
from isokit.core.search.matcher cimport Matcher
from isokit.core.search.walks cimport PathTable, Walker
from libc.stdint cimport int64_t

cdef enum:
    TACTICS = 3

cdef struct Side:
    Cursor* cursor
    Walker walker
    PathTable leaves
    PathTable probes        # children of the root, by their invariants
    int* untried            # the root's target cell
    int left

cdef struct Duel:
    Side[2] side
    Matcher matcher         # after a success, `image` maps the first graph to the second
    Control* control
    word random
    int rung
    int probes
    int64_t[TACTICS] spent

cdef int duel_init(
    Duel* duel, const Graph* first, const int* first_color, const Graph* second,
    const int* second_color, Arena* arena, Control* control) except -1 nogil
cdef int duel_run(void* duel, int64_t budget) except -1 nogil
