"""Thinning the root's children by the starts of their traces.

In a sparse regular graph most traces tie for a long way. So the children are first compared on
their nearest vertices, then on three times as many, and so on. Each round keeps the rarest kind.
As with the invariants, the rounds may be left out once a single orbit remains.
"""

from isokit.core.base.bits cimport LARGEST_INT, high_half, low_half, pack, word
from isokit.core.base.memory cimport Mark, mark, release, take_words
from isokit.core.base.sorting cimport sort_by_high_half
from isokit.core.groups.orbits cimport find
from isokit.core.refinement.refine cimport DIGEST, WORSE, Trace, trace_of
from isokit.core.search.cursor cimport cursor_back, cursor_step

cdef enum:
    FIRST_REACH = 2
    GROWTH = 3
    FEWEST_CHILDREN = 32
    HIGHEST_DEGREE = 12


cdef int first_reach(const Graph* graph, int children, const Control* control) noexcept nogil:
    """The vertices to reach in the first round, or zero if this graph is not scouted."""
    if control.settings.eager:
        return 2
    if children >= FEWEST_CHILDREN and graph.arcs // graph.n <= HIGHEST_DEGREE:
        return FIRST_REACH
    return 0


cdef int scout_once(Worker* w, int* size, int reach, int* orbits) except -1 nogil:
    """Keep the rarest kind in the worker's cell. False if no trace went on beyond the reach."""
    cdef Mark before = mark(w.control.scratch)
    cdef word* keys = take_words(w.control.scratch, 2 * <size_t>size[0])
    cdef word key, best = 0
    cdef Trace trace
    cdef int i, v, weight = 0, count = 0, kept = 0
    cdef bint unfinished = False
    for i in range(size[0]):
        v = w.cell[i]
        if find(&w.orbits, v) == v:
            trace = trace_of(DIGEST, NULL, 0)
            trace.reach = reach
            cursor_back(w.cursor, 0)
            unfinished |= cursor_step(w.cursor, v, &trace, w.control) == WORSE
            w.seen[v] = (trace.digest & w.control.settings.hash_mask) >> 33
            keys[count] = pack(w.seen[v], v)
            count += 1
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
        reach = GROWTH * min(reach, LARGEST_INT // GROWTH)
        if <long long>orbits * reach > worker.search.graph.n:
            return reach
    return 0
