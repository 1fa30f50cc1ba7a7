from isokit.core.base.bits cimport word
from isokit.core.base.control cimport Control
from isokit.core.base.memory cimport Arena
from isokit.core.graphs.graph cimport Graph


cdef word* relabeled_rows(
    const Graph* graph, const int* order, Arena* arena, Control* control) except NULL nogil
