"""Making the next level, on one thread or several."""

from isokit.core.base.control cimport Control
from isokit.core.base.memory cimport ints_extend, ints_push, words_extend, words_push
from isokit.core.groups.stabilizers cimport stabilizers_assign
from isokit.core.refinement.refine cimport BETTER, closing_word
from isokit.core.search.children cimport (
    compare_traces, compete_in_parallel, expand_node, start_competing)
from isokit.core.search.invariants cimport RUNGS
from isokit.core.search.packets cimport deal_nodes, prepare_packets
from isokit.core.search.symmetry cimport seek_symmetry
from isokit.core.search.tree cimport (
    Worker, count_alive, forget_below, is_alive, node_count, trace_start)
from libc.stdint cimport int64_t

cdef enum:
    TREE_LEVELS = 8
    WIDENING = 8            # children per node
    THREAD_BATCH_WORK = 1 << 23


cdef int expand_job(Worker* w) except -1 nogil:
    cdef int node
    start_competing(w)
    stabilizers_assign(&w.chain, &w.search.worker.chain)
    w.chain.random = w.walker.random
    for node in range(w.share.begin, w.share.end):
        if is_alive(w.search, node):
            expand_node(w, node, w.share.depth, False)
    return 0


cdef int record_trace(Search* s, int depth) except -1 nogil:
    """Make the first worker's trace the best from that depth to the next."""
    cdef int _rung
    forget_below(s, depth)
    words_extend(&s.traces, s.worker.trace.data, s.worker.trace.size)
    ints_push(&s.trace_ends, <int>s.traces.size)
    for _rung in range(RUNGS):
        words_push(&s.invariants, 0)
    return 0


cdef int expand_level(Search* search, Level* level) except -1 nogil:
    """Expand nodes from the level's beginning, which moves on, and store their children.

    Stops early when the children reach the cap.
    """
    cdef Search* s = search
    cdef Worker* w = &s.worker
    cdef Control* control = s.control
    cdef Level whole = level[0]
    cdef int depth = level.depth, known = 0, expanded = 0, left = count_alive(s, whole)
    cdef Py_ssize_t generators = -1
    cdef bint widening
    cdef int64_t before, aside, each, spent = 0, cost = 0
    # The cap falls as the tree grows, so all levels together stay near TREE_LEVELS times it.
    cdef int cap = max(1, control.settings.level_cap - node_count(&s.nodes) // TREE_LEVELS)
    w.trace.size = w.children.size = 0
    if s.trace_ends.size > depth:
        known = trace_start(s, depth + 1) - trace_start(s, depth)
        words_extend(&w.trace, s.traces.data + trace_start(s, depth), known)
    while level.begin < level.end and node_count(&w.children) < cap:
        before = control.work
        # Batches grow, since each ends with threads waiting for the slowest.
        each = max(<int64_t>THREAD_BATCH_WORK * s.threads, spent) // max(1, cost) + s.threads
        each = min(each, <int64_t>left)
        # Threads look for no automorphisms, so they start only when those have dried up.
        if generators == s.group.ends.size and prepare_packets(s, cost * each, <int>each):
            deal_nodes(s, level, <int>each)
            compete_in_parallel(s, expand_job)
        else:
            each = is_alive(s, level.begin)
            level.begin += 1
            if not each:
                continue
            generators = s.group.ends.size
            aside = s.wasted + s.rival_work
            expand_node(w, level.begin - 1, depth, True)
            before += max(0, s.wasted + s.rival_work - aside)
        spent += max(1, control.work - before)
        expanded += each
        left -= each
        cost = spent // max(1, expanded) + 1
        if left > 0:
            # If most children tie and are no leaves, the next level will be far dearer still.
            widening = node_count(&w.children) > <int64_t>WIDENING * expanded and (
                w.trace.data[w.trace.size - 1] != closing_word(s.graph.n))
            seek_symmetry(s, whole, cost * left * (WIDENING if widening else 1))
            if s.pruned_with > generators:
                left = count_alive(s, level[0])
        if s.ended:
            return 0
    if compare_traces(&w.trace, s.traces.data + trace_start(s, depth), known) == BETTER:
        record_trace(s, depth)
    return ints_extend(&s.nodes, w.children.data, w.children.size)
