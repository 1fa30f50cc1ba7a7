from isokit.core.base.bits cimport word
from isokit.core.base.control cimport Job
from isokit.core.base.memory cimport Words
from isokit.core.search.tree cimport Search, Worker


cdef int expand_node(Worker* w, int node, int depth, bint matching) except -1 nogil
cdef int compete_in_parallel(Search* s, Job job) except -1 nogil
cdef int compare_traces(const Words* a, const word* b, Py_ssize_t b_size) noexcept nogil
