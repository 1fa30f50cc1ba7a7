from isokit.core.base.control cimport Control
from isokit.core.graphs.graph cimport Graph
from isokit.core.search.tree cimport Worker


cdef int first_reach(const Graph* graph, int children, const Control* control) noexcept nogil
cdef int scout(Worker* worker, int* size, int reach) except -1 nogil
