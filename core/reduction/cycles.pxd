from isokit.core.base.control cimport Control
from isokit.core.base.memory cimport Arena
from isokit.core.graphs.graph cimport Graph
from isokit.core.groups.generators cimport Group
from isokit.core.refinement.partition cimport Partition


cdef bint is_cycle(const Graph* graph, const Partition* partition) noexcept nogil
cdef int label_cycle(
    const Graph* graph, const int* color, int* order, Group* group, Arena* arena,
    Control* control) except -1 nogil
