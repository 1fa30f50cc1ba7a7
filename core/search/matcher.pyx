"""Finding one automorphism or isomorphism below two nodes.

Within one graph the guide branches where the two partitions differ, and the map between their
singleton cells is tried long before a leaf (the idea of saucy, by Darga, Sakallah and Markov).
"""

from isokit.core.base.bits cimport random_below
from isokit.core.base.control cimport spend
from isokit.core.base.memory cimport (
    ints_extend, ints_init, ints_push, ints_reserve, take_identity, words_init)
from isokit.core.graphs.graph cimport checker_init, preserves_arcs
from isokit.core.refinement.partition cimport Partition, is_discrete, members
from isokit.core.refinement.refine cimport FOLLOW, RECORD, WORSE, Trace, trace_of
from isokit.core.search.branching cimport Target, choose_target
from isokit.core.search.cursor cimport cursor_back, cursor_step


cdef struct Frame:
    int moved               # the length of Matcher.moved before this step
    int first               # the vertex tried first
    int choices             # where its cell's copy starts
    int untried             # or NOT_COPIED

cdef enum:
    FRAME_INTS = 4
    NOT_COPIED = -1


cdef int matcher_init(Matcher* matcher, const Graph* target, Arena* arena) except -1 nogil:
    matcher.guide = NULL
    words_init(&matcher.traces, arena)
    ints_init(&matcher.steps, arena)
    ints_init(&matcher.frames, arena)
    ints_init(&matcher.choices, arena)
    ints_init(&matcher.moved, arena)
    ints_reserve(&matcher.moved, target.n)
    matcher.image = take_identity(arena, target.n)
    matcher.preimage = take_identity(arena, target.n)
    matcher.random = 0
    return checker_init(&matcher.checker, target, arena)


cdef void matcher_aim(Matcher* matcher, Cursor* guide) noexcept nogil:
    """Match against the node where the guide is now."""
    matcher.guide = guide
    matcher.base = guide.depth
    matcher.traces.size = matcher.steps.size = 0


cdef inline void map_vertex(Matcher* m, int v, int image) noexcept nogil:
    m.image[v] = image
    m.preimage[image] = v
    m.moved.data[m.moved.size] = v
    m.moved.size += 1


cdef inline void unmap_to(Matcher* m, Py_ssize_t size) noexcept nogil:
    cdef int v
    while m.moved.size > size:
        m.moved.size -= 1
        v = m.moved.data[m.moved.size]
        m.preimage[m.image[v]] = m.image[v]
        m.image[v] = v


cdef void map_singletons(Matcher* m, const Partition* p, int first_new) noexcept nogil:
    cdef const int* guide_order = m.guide.partition.order
    cdef int new, cell, side, v, w
    for new in range(first_new, p.count):
        for side in range(2):
            cell = p.origin[new].parent if side else new
            if p.cells[cell].size == 1:
                v, w = guide_order[p.cells[cell].start], members(p, cell)[0]
                if v != w and m.image[v] == v:
                    map_vertex(m, v, w)


cdef int try_sparse_map(Matcher* m, const Cursor* follower, Control* control) except -1 nogil:
    """Close each chain of the partial map into a cycle, and check the permutation."""
    cdef Py_ssize_t i, size = m.moved.size
    cdef int v, end
    for i in range(size):
        v = end = m.moved.data[i]
        if m.preimage[v] == v:
            while m.image[end] != end:
                end = m.image[end]
            map_vertex(m, end, v)
    spend(control, size)
    if preserves_arcs(&m.checker, follower.graph, follower.graph, m.image,
                      m.moved.data, <int>m.moved.size, control):
        return True
    unmap_to(m, size)
    return False


cdef int match_leaves(
        Matcher* matcher, const Graph* graph, const int* order, const Cursor* follower,
        Control* control) except -1 nogil:
    """Whether the follower's leaf is an image of the leaf of `graph` with that order."""
    cdef const int* images = follower.partition.order
    cdef int i
    unmap_to(matcher, 0)
    for i in range(graph.n):
        if order[i] != images[i]:
            map_vertex(matcher, order[i], images[i])
    return preserves_arcs(
        &matcher.checker, graph, follower.graph, matcher.image, order, graph.n, control)


cdef inline int stranger(
        Matcher* m, const Partition* p, int cell, const Partition* other) noexcept nogil:
    """A random vertex of the cell that the other partition has elsewhere, or -1."""
    cdef int start = p.cells[cell].start, size = p.cells[cell].size
    cdef int _i, v, place = random_below(&m.random, size)
    for _i in range(size):
        v = p.order[start + place]
        if <unsigned int>(other.position[v] - start) >= <unsigned int>size:
            return v
        place = place + 1 if place + 1 < size else 0
    return -1


cdef int differing_vertex(
        Matcher* m, const Cursor* follower, int shared_depth, Control* control) except -2 nogil:
    """A vertex for the guide, from the largest of the newest cells that differ; or -1."""
    cdef const Partition* p = &m.guide.partition
    cdef int depth, new, side, cell, v, best = -1, best_size = 1
    for depth in range(follower.depth, shared_depth, -1):
        for new in range(m.guide.count[depth - 1], m.guide.count[depth]):
            for side in range(2):
                cell = p.origin[new].parent if side else new
                if p.cells[cell].size > best_size:
                    v = stranger(m, p, cell, &follower.partition)
                    if v >= 0:
                        best, best_size = v, p.cells[cell].size
        spend(control, m.guide.count[depth] - m.guide.count[depth - 1])
        if best >= 0:
            break
    return best


cdef int extend_guide(
        Matcher* m, const Cursor* follower, int shared_depth, Control* control) except -1 nogil:
    cdef Partition* p = &m.guide.partition
    cdef Trace trace = trace_of(RECORD, &m.traces, 0)
    cdef Target target
    cdef int v = -1
    if m.guide.graph == follower.graph:
        v = differing_vertex(m, follower, shared_depth, control)
    if v < 0:
        choose_target(m.guide, &target, control)
        v = members(p, target.cell)[random_below(&m.random, p.cells[target.cell].size)]
    ints_push(&m.steps, p.cell_of[v])
    ints_push(&m.steps, <int>m.traces.size)
    control.stats.nodes += 1
    return cursor_step(m.guide, v, &trace, control)


cdef int first_choice(Matcher* m, const Cursor* follower, int cell) noexcept nogil:
    """The guide's own vertex if possible, and otherwise one that undoes a difference."""
    cdef const Partition* p = &follower.partition
    cdef int v = m.guide.vertex[follower.depth]
    if m.guide.graph == follower.graph:
        if p.cell_of[v] == cell:
            return v
        v = stranger(m, p, cell, &m.guide.partition)
        if v >= 0:
            return v
    return members(p, cell)[random_below(&m.random, p.cells[cell].size)]


cdef int next_choice(Matcher* m, Frame* frame, const Partition* p, int cell) except -2 nogil:
    """Another vertex of the cell, in random order; or -1."""
    cdef int* choices
    cdef int i, v
    m.choices.size = frame.choices
    if frame.untried == NOT_COPIED:
        frame.untried = p.cells[cell].size
        ints_extend(&m.choices, members(p, cell), frame.untried)
    choices = m.choices.data + frame.choices
    while frame.untried > 0:
        i = random_below(&m.random, frame.untried)
        frame.untried -= 1
        v, choices[i] = choices[i], choices[frame.untried]
        if v != frame.first:
            m.choices.size = frame.choices + frame.untried
            return v
    m.choices.size = frame.choices
    return -1


cdef int match(
        Matcher* matcher, Cursor* follower, int shared_depth, int64_t allowance,
        Control* control) except -1 nogil:
    """Try to map the guide's node to the follower's, which has the same traces.

    Their paths agree down to shared_depth. Backtracking stops after `allowance` work.
    On success the map is in `image`. The follower ends where it began.
    """
    cdef Matcher* m = matcher
    cdef Partition* p = &follower.partition
    cdef bint one_graph = m.guide.graph == follower.graph, found = False, arrived = True
    cdef int64_t limit = control.work + allowance, tried_at = -follower.graph.n
    cdef int step, cell, v
    cdef Frame* frame
    cdef Trace trace
    unmap_to(m, 0)
    m.choices.size = 0
    if one_graph:
        map_singletons(m, p, follower.count[shared_depth])
    while True:
        step = follower.depth - m.base
        if arrived:
            control.stats.leaves += is_discrete(p)
            if not one_graph:
                found = is_discrete(p) and match_leaves(
                    m, m.guide.graph, m.guide.partition.order, follower, control)
            elif is_discrete(p) or control.work - tried_at >= 2 * m.moved.size:
                found = try_sparse_map(m, follower, control)
                tried_at = control.work
            if found:
                break
        v = -1
        if not is_discrete(p):
            if m.guide.depth == follower.depth:
                extend_guide(m, follower, shared_depth, control)
            cell = m.steps.data[2 * step]
            m.frames.size = FRAME_INTS * (step + (not arrived))
            ints_reserve(&m.frames, FRAME_INTS)
            frame = <Frame*>m.frames.data + step
            if arrived:
                v = first_choice(m, follower, cell)
                frame[0] = Frame(
                    moved=<int>m.moved.size, first=v, choices=<int>m.choices.size,
                    untried=NOT_COPIED)
                if p.cells[cell].size == 1:     # only after a hash collision
                    break
            else:
                v = next_choice(m, frame, p, cell)
        arrived = False
        if v >= 0:
            trace = trace_of(FOLLOW, &m.traces, m.steps.data[2 * step + 1])
            control.stats.nodes += 1
            arrived = cursor_step(follower, v, &trace, control) != WORSE
            if arrived and one_graph:
                map_singletons(m, p, follower.count[follower.depth - 1])
        elif step == 0:
            break
        else:
            cursor_back(follower, follower.depth - 1)
            if one_graph:
                unmap_to(m, (<Frame*>m.frames.data)[step - 1].moved)
        if not arrived and control.work > limit:
            break
    cursor_back(follower, m.base)
    return found
