# A resumable hunt for an isomorphism between two graphs, which can only answer yes.

from isokit.core.base.control cimport Control
from isokit.core.base.memory cimport Arena
from isokit.core.graphs.graph cimport Graph
from isokit.core.search.cursor cimport Cursor
from isokit.core.search.matcher cimport Matcher
from isokit.core.search.walks cimport Paths, PathTable, Walker
from libc.stdint cimport int64_t

cdef enum:
    TACTICS = 3
    DUEL_ARENAS = 3         # one for each side, and scratch for the second's thread

cdef struct Side:
    Cursor* cursor
    Control* control        # of the thread that walks on this side
    Walker walker
    int64_t walk_budget
    Paths fresh             # leaves not yet in the table
    PathTable* leaves
    PathTable probes        # children of the root, by their invariants
    int* untried            # the root's target cell
    int left

cdef struct Duel:
    Side[2] side
    Matcher matcher         # after a success, `image` maps the first graph to the second
    Control* control
    Control helper
    int children            # of each root
    int rung
    int probes              # with that rung
    int echoes              # walks that met their own side, not the other
    int64_t[TACTICS] spent

cdef int duel_init(
    Duel* duel, const Graph* first, const int* first_color, PathTable* first_leaves,
    const Graph* second, const int* second_color, Arena* arenas, Control* control) except -1 nogil
cdef int duel_run(void* duel, int64_t budget) except -1 nogil
