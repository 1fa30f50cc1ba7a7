# Sharing a step of the search among threads.
#
# The step is cut into packets, and each thread takes the next one as it comes free. A packet
# starts from a copy of the first worker, which stands still meanwhile, and has a seed and results
# of its own. So timing decides who does a packet, but leaves no mark on the run.

from isokit.core.search.tree cimport Level, PacketJob, Search
from libc.stdint cimport int64_t


cdef int prepare_packets(Search* search, int64_t work, int most) except -1 nogil
cdef void deal_nodes(Search* search, Level* level, int living) noexcept nogil
cdef void deal_range(Search* search, Level items) noexcept nogil
cdef int run_packets(Search* search, PacketJob job) except -1 nogil
