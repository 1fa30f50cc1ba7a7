"""Thinning a level by node invariants.

The best value is the rarest among its siblings. Rarity counts weights, so it does not depend
on which automorphisms are known.
"""

from isokit.core.base.bits cimport LARGEST_INT, high_half, low_half, pack, word
from isokit.core.base.memory cimport words_reserve
from isokit.core.base.sorting cimport sort_by_high_half
from isokit.core.groups.orbits cimport Orbits, add_point, orbits_clear
from isokit.core.groups.stabilizers cimport join_orbits, stabilizers_assign, stabilizers_go
from isokit.core.search.invariants cimport (
    NET_RUNG, RUNGS, first_useful_rung, has_invariants, node_invariant)
from isokit.core.search.packets cimport deal_nodes, prepare_packets, run_packets
from isokit.core.search.profiles cimport CHEAP_PAIRS
from isokit.core.search.symmetry cimport seek_symmetry
from isokit.core.search.tree cimport (
    Worker, cells_at, count_alive, forget_below, is_alive, node_at, trace_start, visit)
from libc.stdint cimport int64_t

cdef enum:
    ORBIT_TRIES = 2         # nodes in a row whose orbits may prove useless


cdef int find_node_orbits(Worker* w, int depth) except -1 nogil:
    """Join what the known stabiliser of the worker's node joins; true if that is much."""
    cdef Search* s = w.search
    cdef int v, count = 0
    orbits_clear(&w.orbits)
    for v in range(s.graph.n):
        add_point(&w.orbits, v)
    stabilizers_go(&w.chain, w.path + s.trunk, depth - s.trunk, True, w.control)
    join_orbits(&w.chain, &w.orbits, w.control)
    for v in range(s.graph.n):
        count += w.orbits.parent[v] == v
    return w.control.settings.eager or 3 * count < s.graph.n


cdef int evaluate_share(Worker* w) except -1 nogil:
    cdef Search* s = w.search
    cdef Orbits* orbits
    cdef int node, tries = 0
    if s.group.ends.size > 0 and s.rung != NET_RUNG and (
            w.control.settings.eager or (s.rung != CHEAP_PAIRS and s.graph.rows != NULL)):
        tries = ORBIT_TRIES
        if w != &s.worker:
            stabilizers_assign(&w.chain, &s.worker.chain)
            w.chain.random = w.walker.random
    for node in range(w.share.begin, w.share.end):
        if is_alive(s, node):
            visit(w, node, w.share.depth)
            orbits = &w.orbits if tries > 0 and find_node_orbits(w, w.share.depth) else NULL
            tries = tries - 1 if orbits == NULL else ORBIT_TRIES
            node_invariant(w.cursor, s.rung, orbits, &s.values.data[node], NULL, w.control)
    return 0


cdef int evaluate(Search* s, Level level) except -1 nogil:
    """Compute the rung for each living node. The first shows what the rest will cost."""
    cdef Level rest = level
    cdef int64_t cost = s.control.work
    while not is_alive(s, rest.begin):
        rest.begin += 1
    s.worker.share = Level(depth=level.depth, begin=rest.begin, end=rest.begin + 1)
    evaluate_share(&s.worker)
    rest.begin += 1
    cost = s.control.work - cost
    seek_symmetry(s, level, cost * count_alive(s, rest))
    if s.ended:
        return 0
    cdef int left = count_alive(s, rest)
    if prepare_packets(s, cost * left, left):
        deal_nodes(s, &rest, left)
        return run_packets(s, evaluate_share)
    s.worker.share = rest
    return evaluate_share(&s.worker)


cdef word key_siblings(Search* s, int begin, int end) noexcept nogil:
    """Replace the values of living siblings by their keys, and return the best."""
    cdef word* values = s.values.data
    cdef word* ordered = s.worker.cursor.partition.keys
    cdef int node, i, weight, first = 0, last, count = 0
    cdef word key, best = 0
    for node in range(begin, end):
        if is_alive(s, node):
            ordered[count] = pack(<int>(values[node] >> 33), node)
            count += 1
    sort_by_high_half(ordered, count, ordered + count)
    while first < count:
        last, weight = first, 0
        while last < count and high_half(ordered[last]) == high_half(ordered[first]):
            weight += node_at(s, low_half(ordered[last])).weight
            last += 1
        key = pack(LARGEST_INT - weight, high_half(ordered[first]))
        best = max(best, key)
        for i in range(first, last):
            values[low_half(ordered[i])] = key
        first = last
    return best


cdef void keep_best(Search* s, Level level) noexcept nogil:
    cdef word* record = s.invariants.data + <Py_ssize_t>(level.depth - 1) * RUNGS
    cdef int node, rung, begin = level.begin
    cdef word best = 0
    for node in range(level.begin + 1, level.end + 1):
        if node == level.end or node_at(s, node).parent != node_at(s, begin).parent:
            best = max(best, key_siblings(s, begin, node))
            begin = node
    if best > record[s.rung]:
        forget_below(s, level.depth)
        record[s.rung] = best
        for rung in range(s.rung + 1, RUNGS):
            record[rung] = 0
    for node in range(level.begin, level.end):
        if is_alive(s, node) and s.values.data[node] != record[s.rung]:
            node_at(s, node).weight = 0


cdef int rank_level(Search* search, Level level, bint alone) except -1 nogil:
    """Drop the nodes that an invariant beats. `alone`: this is all there is of their depth."""
    cdef Search* s = search
    cdef int cells = cells_at(s, level.depth)
    cdef int siblings = high_half(s.traces.data[trace_start(s, level.depth - 1)])
    cdef int rung
    if cells == s.graph.n or not has_invariants(
            s.graph.n, cells - s.worker.cursor.count[0], siblings, s.control):
        return 0
    for rung in range(RUNGS):
        if count_alive(s, level) <= alone:
            break
        if s.first_rung < 0:
            s.first_rung = first_useful_rung(s.graph, s.control)
        if rung < s.first_rung:
            continue
        s.rung = rung
        words_reserve(&s.values, level.end)
        evaluate(s, level)
        if s.ended:
            break
        keep_best(s, level)
    return 0
