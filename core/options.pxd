from isokit.core.base.control cimport Control, Settings
from isokit.core.refinement.small cimport WORD_VERTICES
from isokit.core.solver cimport Solver


cdef class Options:
    cdef Settings settings      # zero threads stands for the usable cores
    cdef object timeout
    cdef bint cancellable
    cdef int cancelled

    cdef int start(self, Control* control, bint parallel) except -1


# A solver that frees its memory however the call ends.
cdef class Workspace:
    cdef Solver solver


cdef Workspace new_workspace(Options options, bint parallel)


cdef inline Workspace workspace_for(int n, Options options):
    """Asking for the number of cores would cost a small graph more than its labelling."""
    return new_workspace(options, n > WORD_VERTICES or options.settings.eager)
