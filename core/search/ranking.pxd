from isokit.core.search.tree cimport Level, Search


cdef int rank_level(Search* search, Level level, bint alone) except -1 nogil
