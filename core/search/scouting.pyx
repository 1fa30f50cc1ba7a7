"""Thinning the root's children by the starts of their traces.

In a sparse regular graph most traces tie for a long way. So the children are first compared on
their nearest vertices, then on three times as many, and so on. Each round keeps the rarest kind.
As with the invariants, the rounds may be left out once a single orbit remains.
"""

from isokit.core.base.bits cimport LARGEST_INT, high_half, low_half, pack, word
from isokit.core.base.memory cimport Mark, mark, release, take_words, words_reserve
from isokit.core.base.sorting cimport sort_by_high_half
from isokit.core.groups.orbits cimport find
from isokit.core.refinement.refine cimport DIGEST, WORSE, Trace, trace_of
from isokit.core.search.cursor cimport cursor_back, cursor_step
from isokit.core.search.packets cimport deal_range, prepare_packets, run_packets
from isokit.core.search.symmetry cimport consult_rival
from isokit.core.search.tree cimport Level, Search, work_done
from libc.stdint cimport int64_t

cdef enum:
    FIRST_REACH = 2
    GROWTH = 3
    FEWEST_CHILDREN = 32
    HIGHEST_DEGREE = 12
    GLIMPSE_SHARE = 16      # of a whole refinement, spent to save one
    CACHE_MISSES = 8        # make a short trace in a large graph that much dearer than its work


cdef int first_reach(const Graph* graph, int children, const Control* control) noexcept nogil:
    """The vertices to reach in the first round, or zero if this graph is not scouted."""
    if control.settings.eager:
        return 2
    if children >= FEWEST_CHILDREN and graph.arcs // graph.n <= HIGHEST_DEGREE:
        return FIRST_REACH
    return 0


cdef int next_reach(int reach) noexcept nogil:
    return GROWTH * min(reach, LARGEST_INT // GROWTH)


cdef int glimpse(Cursor* cursor, int v, int reach, word* digest, Control* control) except -1 nogil:
    """Hash the start of a root child's trace. True if the trace goes on beyond the reach.

    Otherwise the cursor stands at the child.
    """
    cdef Trace trace = trace_of(DIGEST, NULL, 0)
    trace.reach = reach
    cursor_back(cursor, 0)
    cdef bint unfinished = cursor_step(cursor, v, &trace, control) == WORSE
    digest[0] = trace.digest & control.settings.hash_mask
    return unfinished


cdef int plainly_unlike(
        Cursor* first, int u, Cursor* second, int v, Control* control) except -1 nogil:
    """Whether a short glimpse tells two root children apart."""
    cdef int reach = 1 + first.graph.n // GLIMPSE_SHARE
    cdef word[2] digests
    glimpse(first, u, reach, &digests[0], control)
    glimpse(second, v, reach, &digests[1], control)
    return digests[0] != digests[1]


cdef int scout_share(Worker* w) except -1 nogil:
    """Replace each vertex among the values by its digest, and whether its trace went on."""
    cdef word* values = w.search.values.data
    cdef word digest = 0
    cdef bint unfinished
    cdef int i
    for i in range(w.share.begin, w.share.end):
        unfinished = glimpse(w.cursor, <int>values[i], w.search.reach, &digest, w.control)
        values[i] = pack(digest >> 33, unfinished)
    return 0


cdef int scout_values(Search* s, int count) except -1 nogil:
    """The first vertex shows what the rest will cost. False if the rival ended the search."""
    cdef Level rest = Level(depth=0, begin=1, end=count)
    cdef int64_t before = s.control.work
    s.worker.share = Level(depth=0, begin=0, end=1)
    scout_share(&s.worker)
    cdef int64_t expected = (s.control.work - before) * count
    # No rival beats the first round, or rounds that shrink.
    if s.reach > FIRST_REACH and 2 * expected > work_done(s) and consult_rival(s, expected):
        return False
    if prepare_packets(s, expected * CACHE_MISSES, count - 1):
        deal_range(s, rest)
        run_packets(s, scout_share)
    else:
        s.worker.share = rest
        scout_share(&s.worker)
    return True


cdef int scout_once(Worker* w, int* size, int reach, int* orbits) except -1 nogil:
    """Keep the rarest kind in the worker's cell. False if no further round can help."""
    cdef Search* s = w.search
    words_reserve(&s.values, size[0])
    cdef Mark before = mark(w.control.scratch)
    cdef word* keys = take_words(w.control.scratch, 2 * <size_t>size[0])
    cdef word key, best = 0
    cdef int i, v, weight = 0, count = 0, kept = 0
    cdef bint unfinished = False
    for i in range(size[0]):
        keys[count] = s.values.data[count] = v = w.cell[i]
        count += find(&w.orbits, v) == v
    s.reach = reach
    if not scout_values(s, count):
        release(w.control.scratch, before)
        return False
    for i in range(count):
        v = <int>keys[i]
        unfinished |= low_half(s.values.data[i])
        w.seen[v] = high_half(s.values.data[i])
        keys[i] = pack(w.seen[v], v)
    w.control.stats.nodes += count
    sort_by_high_half(keys, count, keys + count)
    for i in range(count):
        weight += w.orbits.size[low_half(keys[i])]
        if i == count - 1 or high_half(keys[i + 1]) != high_half(keys[i]):
            key = pack(LARGEST_INT - weight, high_half(keys[i]))
            best, weight = max(best, key), 0
    orbits[0] = 0
    for i in range(size[0]):
        v = w.cell[i]
        if w.seen[find(&w.orbits, v)] == low_half(best):
            w.cell[kept] = v
            kept += 1
            orbits[0] += find(&w.orbits, v) == v
    w.control.stats.trace_prunings += count - orbits[0]
    size[0] = kept
    release(w.control.scratch, before)
    return unfinished


cdef int scout(Worker* worker, int* size, int reach) except -1 nogil:
    """Shrink the worker's cell, a union of orbits; returns the next round's reach, or zero.

    Goes on for as long as a round costs less than refining one child. Overwrites `seen`.
    """
    cdef int orbits = 0
    while scout_once(worker, size, reach, &orbits) and orbits > 1:
        reach = next_reach(reach)
        if <long long>orbits * reach > worker.search.graph.n:
            return reach
    return 0
