from isokit.core.base.bits cimport word
from isokit.core.base.memory cimport Words
from isokit.core.search.tree cimport PacketJob, Search, Worker


cdef int expand_node(Worker* w, int node, int depth, bint matching) except -1 nogil
cdef int start_competing(Worker* helper) except -1 nogil
cdef int compete_in_parallel(Search* s, PacketJob job) except -1 nogil
cdef int compare_traces(const Words* a, const word* b, Py_ssize_t b_size) noexcept nogil
