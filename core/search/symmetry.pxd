from isokit.core.search.tree cimport Level, Search
from libc.stdint cimport int64_t


cdef int prepare_matcher(Search* search) except -1 nogil
cdef int keep_automorphism(Search* search) except -1 nogil
cdef int64_t match_credit(const Search* search, int64_t expected) noexcept nogil
cdef int aim_at_sibling(Search* search, int v) except -1 nogil
cdef int aim_here(Search* search) except -1 nogil
cdef int try_match(
    Search* search, int shared_depth, int64_t allowance, bint strict) except -1 nogil
cdef int match_cousins(Search* search, Level level) except -1 nogil
cdef int prune(Search* search, Level level) except -1 nogil
cdef int consult_rival(Search* search, int64_t expected) except -1 nogil
cdef int seek_symmetry(Search* search, Level level, int64_t expected) except -1 nogil
