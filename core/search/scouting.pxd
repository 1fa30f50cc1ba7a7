from isokit.core.base.bits cimport word
from isokit.core.base.control cimport Control
from isokit.core.graphs.graph cimport Graph
from isokit.core.search.cursor cimport Cursor
from isokit.core.search.tree cimport Worker


cdef int first_reach(const Graph* graph, int children, const Control* control) noexcept nogil
cdef int next_reach(int reach) noexcept nogil
cdef int glimpse(Cursor* cursor, int v, int reach, word* digest, Control* control) except -1 nogil
cdef int plainly_unlike(
    Cursor* first, int u, Cursor* second, int v, Control* control) except -1 nogil
cdef int scout(Worker* worker, int* size, int reach) except -1 nogil
