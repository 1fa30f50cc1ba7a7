from isokit.core.base.control cimport Control
from isokit.core.base.memory cimport Arena
from isokit.core.graphs.graph cimport Graph
from isokit.core.groups.generators cimport Group
from isokit.core.reduction.folding cimport Folding
from isokit.core.refinement.partition cimport Partition


cdef int fold_twins(
    Folding* folding, const Graph* graph, Partition* partition, Group* group, Arena* arena,
    Control* control) except -1 nogil
