"""Moving about in the stored tree."""

from isokit.core.base.bits cimport mix
from isokit.core.base.control cimport spend
from isokit.core.base.memory cimport ints_init, take_ints, words_init
from isokit.core.groups.orbits cimport orbits_init
from isokit.core.groups.stabilizers cimport stabilizers_init
from isokit.core.refinement.refine cimport FOLLOW, WORSE, Trace, trace_of
from isokit.core.search.cursor cimport cursor_assign, cursor_beside, cursor_rewind, cursor_step
from isokit.core.search.invariants cimport RUNGS
from isokit.core.search.walks cimport paths_init

cdef enum:
    CURSOR_BUDGET = 1 << 21     # vertices in all cursors


cdef int worker_init(
        Worker* worker, Search* search, Cursor* cursor, Arena* arena,
        Control* control) except -1 nogil:
    cdef int n = search.graph.n
    worker.search = search
    worker.control = control
    worker.arena = arena
    worker.cursor = cursor
    worker.walker.random = mix(0)
    stabilizers_init(&worker.chain, &search.group, n, mix(worker.walker.random), arena)
    orbits_init(&worker.orbits, n, arena)
    worker.path = take_ints(arena, n + 1)
    worker.cell = take_ints(arena, n)
    worker.seen = take_ints(arena, n)
    words_init(&worker.trace, arena)
    ints_init(&worker.children, arena)
    paths_init(&worker.leaves, arena)
    return 0


cdef int follow_path(
        Search* search, Cursor* cursor, int* path, int depth, Control* control) except -1 nogil:
    """Bring a cursor to a node that has the best traces, which lets it skip idle splitters."""
    cdef Trace trace
    cursor_rewind(cursor, path, depth)
    while cursor.depth < depth:
        trace = trace_of(FOLLOW, &search.traces, trace_start(search, cursor.depth))
        if cursor_step(cursor, path[cursor.depth], &trace, control) == WORSE:
            with gil:
                raise SystemError("a stored node did not repeat its trace")
    cursor.settled = search.trunk
    return 0


cdef inline int shared_steps(const Cursor* cursor, const int* path, int depth) noexcept nogil:
    cdef int steps = min(cursor.settled, depth)
    while steps < min(depth, cursor.depth) and cursor.vertex[steps] == path[steps]:
        steps += 1
    return steps


cdef Cursor* mark_used(Search* s, int index) noexcept nogil:
    cdef Cursor* cursor = s.cursors[index]
    cdef int i
    for i in range(index, 0, -1):
        s.cursors[i] = s.cursors[i - 1]
    s.cursors[0] = cursor
    return cursor


cdef Cursor* oldest_cursor(Search* s, const Cursor* busy, int most) except NULL nogil:
    """A new cursor if there are fewer than `most`, or else the one unused for longest."""
    if s.cursor_count < most:
        s.cursors[s.cursor_count] = cursor_beside(s.cursors[0], s.arena)
        s.cursor_count += 1
    return mark_used(s, s.cursor_count - 1 - (s.cursors[s.cursor_count - 1] == busy))


cdef Cursor* spare_cursor(Search* search) except NULL nogil:
    """A copy of the first worker's cursor."""
    cdef Cursor* own = search.worker.cursor
    cdef Cursor* cursor = oldest_cursor(search, own, most_cursors(search))
    cursor_assign(cursor, own)
    spend(search.control, search.graph.n // 2)
    return cursor


cdef inline int most_cursors(const Search* s) noexcept nogil:
    if not s.narrow:
        return 2
    return max(2, min(<int>MOST_CURSORS, CURSOR_BUDGET // s.graph.n))


cdef inline bint is_far(const Search* s, int start, int depth) noexcept nogil:
    """Whether refining from one depth to another costs more than copying a cursor."""
    cdef long long splitters = trace_start(s, depth) - trace_start(s, start)
    return splitters * (8 + s.graph.arcs // s.graph.n) > s.graph.n


cdef Cursor* cursor_near(Search* s, int depth, const Cursor* busy) except NULL nogil:
    """A cursor other than the busy one, from which the first worker's path is a short way."""
    cdef const int* path = s.worker.path
    cdef int i, steps, best = -1, best_steps = -1
    cdef Cursor* cursor
    cdef const Cursor* source
    for i in range(s.cursor_count):
        steps = shared_steps(s.cursors[i], path, depth)
        if steps > best_steps and s.cursors[i] != busy:
            best, best_steps = i, steps
    if best >= 0 and not is_far(s, best_steps, depth):
        return mark_used(s, best)
    if busy != NULL and (best < 0 or shared_steps(busy, path, depth) > best_steps):
        source = busy
    elif s.narrow:
        source = s.cursors[best]
    else:
        return mark_used(s, best)
    cursor = oldest_cursor(s, busy, most_cursors(s))
    if cursor != source:
        cursor_assign(cursor, source)
        spend(s.control, s.graph.n // 2)
    return cursor


cdef int bring_guide(Search* search, int depth) except -1 nogil:
    """Put the guide on the first worker's path, at that depth."""
    search.guide = cursor_near(search, depth, search.worker.cursor)
    return follow_path(search, search.guide, search.worker.path, depth, search.control)


cdef int visit(Worker* worker, int node, int depth) except -1 nogil:
    """Bring the worker to a node. The first worker may get another cursor for it."""
    cdef Search* s = worker.search
    write_path(s, node, depth, worker.path)
    if worker == &s.worker:
        worker.cursor = cursor_near(s, depth, s.guide)
    return follow_path(s, worker.cursor, worker.path, depth, worker.control)


cdef int count_alive(const Search* search, Level level) noexcept nogil:
    cdef int node, alive = 0
    for node in range(level.begin, level.end):
        alive += is_alive(search, node)
    return alive


cdef void merge_branches(
        Search* search, int earlier, int depth, int later, int later_depth) noexcept nogil:
    """An automorphism maps the path through one node to the path through another.

    So the siblings at which the paths part are equivalent.
    """
    while later_depth > depth:
        later = node_at(search, later).parent
        later_depth -= 1
    while node_at(search, earlier).parent != node_at(search, later).parent:
        earlier, later = node_at(search, earlier).parent, node_at(search, later).parent
    node_at(search, earlier).weight += node_at(search, later).weight
    node_at(search, later).weight = 0
    search.control.stats.orbit_prunings += 1


cdef void forget_below(Search* search, int depth) noexcept nogil:
    """Something better was found at this depth, so the deeper records are void."""
    search.trace_ends.size = depth
    search.traces.size = trace_start(search, depth)
    search.invariants.size = <Py_ssize_t>depth * RUNGS
    search.anchor = -1
