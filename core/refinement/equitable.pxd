from isokit.core.base.control cimport Control
from isokit.core.base.memory cimport Arena
from isokit.core.graphs.graph cimport Graph
from isokit.core.refinement.partition cimport Partition


cdef int equitable_partition(
    Partition* partition, const Graph* graph, const int* color, Arena* arena,
    Control* control) except -1 nogil
