from isokit.core.search.tree cimport Level, Search


cdef int expand_level(Search* search, Level* level) except -1 nogil
