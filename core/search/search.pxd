from isokit.core.base.control cimport Control
from isokit.core.base.memory cimport Arena
from isokit.core.graphs.graph cimport Graph
from isokit.core.groups.generators cimport Group
from isokit.core.search.tree cimport Rival


cdef int search_tree(
    const Graph* graph, const int* color, int* order, Group* group, Rival rival,
    void* rival_context, Arena* arenas, Control* control) except -1 nogil
