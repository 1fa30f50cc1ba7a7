"""Cutting a step into packets, and the helpers that do them."""

from isokit.core.base.bits cimport mix, next_ticket
from isokit.core.base.control cimport (
    MOST_THREADS, PACKETS_PER_THREAD, THREAD_WORK, Control, control_fork, control_join,
    run_parallel)
from isokit.core.base.memory cimport Arena, copy_ints, take_zeroed
from isokit.core.search.cursor cimport cursor_assign, cursor_clone
from isokit.core.search.tree cimport Packet, Worker, is_alive, worker_init
from isokit.core.search.walks cimport paths_clear

cdef enum:
    WORK_PER_VERTEX = 128   # in a packet, which must outweigh its copies
    VERTEX_BUDGET = 1 << 22     # in all packets, since each may hold a whole trace


cdef int prepare_packets(Search* search, int64_t work, int most) except -1 nogil:
    """Decide on the packets for that much work in up to `most` parts. False: stay on one thread."""
    cdef int n = search.graph.n, threads = search.threads
    cdef int64_t count = work // max(<int64_t>THREAD_WORK, <int64_t>WORK_PER_VERTEX * n)
    if search.control.settings.eager:
        count = 2 * threads
    most = min(most, PACKETS_PER_THREAD * threads, max(threads, VERTEX_BUDGET // n))
    count = max(1, min(count, <int64_t>most))
    search.packet_count = <int>(count - count % threads if count > threads else count)
    if threads == 1 or search.packet_count < 2:
        return False
    if search.packets == NULL:
        search.packets = <Packet*>take_zeroed(
            search.arena, PACKETS_PER_THREAD * threads * sizeof(Packet))
        search.helpers = <Worker**>take_zeroed(search.arena, threads * sizeof(Worker*))
    return True


cdef void deal_nodes(Search* search, Level* level, int living) noexcept nogil:
    """Spread that many living nodes over the packets. The level's beginning moves past them."""
    cdef int i, dealt = 0
    for i in range(search.packet_count):
        search.packets[i].share = level[0]
        while dealt < <int64_t>living * (i + 1) // search.packet_count and level.begin < level.end:
            dealt += is_alive(search, level.begin)
            level.begin += 1
        search.packets[i].share.end = level.begin


cdef void deal_range(Search* search, Level items) noexcept nogil:
    """Spread a range of any items evenly over the packets."""
    cdef int64_t i, size = items.end - items.begin
    for i in range(search.packet_count):
        search.packets[i].share = Level(
            depth=items.depth, begin=items.begin + <int>(size * i // search.packet_count),
            end=items.begin + <int>(size * (i + 1) // search.packet_count))


cdef Worker* hire(Search* s, int index) except NULL nogil:
    """Helper 0 runs on the calling thread, with its arena and its control."""
    cdef Arena* arena = s.arenas + 2 * index
    cdef Control* control = s.control
    if s.helpers[index] == NULL:
        if index > 0:
            control = <Control*>take_zeroed(arena, sizeof(Control))
            control.scratch = arena + 1
        s.helpers[index] = <Worker*>take_zeroed(arena, sizeof(Worker))
        worker_init(s.helpers[index], s, cursor_clone(s.worker.cursor, arena), arena, control)
    if index > 0:
        control_fork(s.helpers[index].control, s.control)
    copy_ints(s.helpers[index].path, s.worker.path, s.trunk)
    return s.helpers[index]


cdef void take_up(Worker* w, int index) noexcept nogil:
    """Borrow a packet's arrays, which from now on grow in this thread's arena."""
    cdef const Worker* first = &w.search.worker
    cdef const Packet* packet = w.search.packets + index
    cursor_assign(w.cursor, first.cursor)
    w.walker = first.walker
    w.walker.random = mix(first.walker.random + index)
    w.share, w.trace, w.children = packet.share, packet.trace, packet.children
    w.leaves = packet.leaves
    w.trace.arena = w.children.arena = w.arena
    w.leaves.keys.arena = w.leaves.ends.arena = w.leaves.vertices.arena = w.arena
    w.trace.size = w.children.size = 0
    paths_clear(&w.leaves)


cdef int serve(void* argument) except -1 nogil:
    cdef Worker* w = <Worker*>argument
    cdef Search* s = w.search
    cdef Packet* packet
    cdef int index = next_ticket(&s.ticket)
    while index < s.packet_count:
        take_up(w, index)
        s.job(w)
        packet = s.packets + index
        packet.trace, packet.children, packet.leaves = w.trace, w.children, w.leaves
        index = next_ticket(&s.ticket)
    return 0


cdef int run_packets(Search* search, PacketJob job) except -1 nogil:
    """Run the job on each prepared packet, whose share must be set."""
    cdef (void*)[MOST_THREADS] helpers
    cdef (Control*)[MOST_THREADS] controls
    cdef int i, threads = min(search.threads, search.packet_count)
    for i in range(threads):
        helpers[i] = hire(search, i)
        controls[i] = search.helpers[i].control
    search.job, search.ticket = job, 0
    run_parallel(serve, helpers, controls, threads)
    for i in range(1, threads):
        control_join(search.control, controls[i])
    search.worker.walker.random = mix(search.worker.walker.random + search.packet_count)
    return 0
