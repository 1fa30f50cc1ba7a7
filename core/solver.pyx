"""The order of the reductions. Whether one applies depends on the isomorphism type alone."""

from isokit.core.base.bits cimport lowest_bit, popcount, set_bit
from isokit.core.base.control cimport spend
from isokit.core.base.memory cimport (
    Mark, arena_clear, arena_free, copy_ints, mark, release, take_ints)
from isokit.core.graphs.graph cimport compact_labels, graph_allocate, induce
from isokit.core.groups.generators cimport add_symmetric, group_init
from isokit.core.reduction.components cimport (
    Components, find_components, join_components, record_component)
from isokit.core.reduction.folding cimport Folding, unfold_generators, unfold_order
from isokit.core.reduction.library cimport label_prime
from isokit.core.reduction.pendants cimport fold_pendants
from isokit.core.reduction.twins cimport fold_twins
from isokit.core.reduction.uniform cimport drop_uniform
from isokit.core.refinement.equitable cimport equitable_partition
from isokit.core.refinement.partition cimport (
    Partition, is_discrete, partition_init, write_colors)
from isokit.core.refinement.small cimport WORD_VERTICES, color_small
from libc.stdlib cimport calloc, free
from libc.string cimport memset

cdef enum:
    MOST_COPIES = 64
    MOST_NESTED = 96        # reductions; a part below that is searched whole

# What is known of a part's colouring.
cdef enum:
    RAW = 0
    EQUITABLE = 1
    SIFTED = 2              # the single-word invariants have seen it


cdef void solver_free(Solver* solver) noexcept nogil:
    cdef int i
    arena_free(&solver.frames)
    arena_free(&solver.results)
    for i in range(DUEL_ARENAS):
        arena_free(&solver.duels[i])
    for i in range(solver.search_arenas):
        arena_free(&solver.searches[i])
    free(solver.searches)
    solver.searches, solver.search_arenas = NULL, 0


cdef int solver_reset(Solver* solver, bint relative) except -1 nogil:
    """Forget the last graph. With `relative`, orders agree only until the next reset."""
    if solver.searches == NULL:
        solver.searches = <Arena*>calloc(2 * solver.control.settings.threads, sizeof(Arena))
        if solver.searches == NULL:
            with gil:
                raise MemoryError()
        solver.search_arenas = 2 * solver.control.settings.threads
        solver.control.scratch = &solver.searches[1]
    arena_clear(&solver.results)
    group_init(&solver.group, &solver.results)
    solver.library = Library(
        newest=NULL, relative=relative, copies=1, arena=&solver.results,
        duel_arenas=&solver.duels[0], search_arenas=solver.searches)
    return 0


cdef inline int order_twins(const int* color, int n, int* order, Group* group) except -1 nogil:
    """Order a small graph whose colours are cell starts and whose cells are twins."""
    cdef unsigned char[WORD_VERTICES] size
    cdef int v
    memset(size, 0, WORD_VERTICES)
    for v in range(n):
        order[color[v] + size[color[v]]] = v
        size[color[v]] += 1
    if group != NULL:
        for v in range(n):
            add_symmetric(group, order + v, size[v], 1)
    return 0


cdef int sift_small(
        Solver* s, const Graph* g, const int* initial, int* color, int* order,
        Group* group) except -1 nogil:
    """Colour a graph of single-word rows; true if that settled its order and group."""
    cdef word[WORD_VERTICES] rows
    cdef int v, arc
    if g.rows == NULL:
        for v in range(g.n):
            rows[v] = 0
            for arc in range(g.start[v], g.start[v + 1]):
                set_bit(&rows[v], g.head[arc])
    if not color_small(g.rows if g.rows != NULL else rows, g.n, initial, color, &s.control):
        return False
    order_twins(color, g.n, order, group)
    return True


cdef int label_components(
        Solver* s, const Graph* g, Partition* p, Components* components, int* order,
        Group* group, int depth) except -1 nogil:
    cdef Arena* arena = &s.frames
    cdef int copies = s.library.copies
    cdef Graph part
    cdef Mark frame
    cdef Py_ssize_t j, first = 0
    cdef int c, i, size
    cdef int* vertices
    cdef int* color
    cdef int* part_order
    for c in range(components.count):
        frame = mark(arena)
        vertices = components.vertices + components.start[c]
        size = components.start[c + 1] - components.start[c]
        s.library.copies = min(copies * <long long>components.of_size[size], <int>MOST_COPIES)
        induce(&part, g, vertices, size, components.index, arena, &s.control)
        color, part_order = take_ints(arena, size), take_ints(arena, size)
        for i in range(size):
            color[i] = p.cells[p.cell_of[vertices[i]]].start
        if group != NULL:
            first = group.moves.size
        label_part(s, &part, color, EQUITABLE, part_order, group, depth)
        if group != NULL:
            for j in range(first, group.moves.size):
                group.moves.data[j] = vertices[group.moves.data[j]]
        record_component(components, c, &part, color, part_order, arena, &s.control)
        release(arena, frame)
    s.library.copies = copies
    return join_components(components, p, order, group, arena)


cdef int label_folded(
        Solver* s, Folding* folding, Partition* p, int* order, Group* group,
        int depth) except -1 nogil:
    cdef int* small_order = take_ints(&s.frames, folding.graph.n)
    cdef Py_ssize_t first = group.ends.size if group != NULL else 0
    label_part(s, &folding.graph, folding.color, EQUITABLE if folding.equitable else RAW,
               small_order, group, depth)
    unfold_order(folding, p, small_order, order)
    if group != NULL:
        unfold_generators(folding, group, first, &s.frames, &s.control)
    return 0


cdef int label_equitable(
        Solver* s, Graph* g, Partition* p, int* order, Group* group, int depth) except -1 nogil:
    cdef Arena* arena = &s.frames
    cdef Control* control = &s.control
    cdef Mark attempts = mark(arena)
    cdef Folding folding
    cdef Components components
    if depth < MOST_NESTED and control.settings.reduce:
        if (drop_uniform(&folding, g, p, group, arena, control)
                or fold_pendants(&folding, g, p, group, arena, control)):
            return label_folded(s, &folding, p, order, group, depth + 1)
        if find_components(&components, g, arena, control) > 1:
            return label_components(s, g, p, &components, order, group, depth + 1)
        release(arena, attempts)
        if fold_twins(&folding, g, p, group, arena, control):
            return label_folded(s, &folding, p, order, group, depth + 1)
        release(arena, attempts)
    cdef int* color = take_ints(arena, g.n)
    write_colors(p, color)
    return label_prime(&s.library, g, color, order, group, arena, control)


cdef int label_part(
        Solver* s, const Graph* graph, const int* color, int known, int* order, Group* group,
        int depth) except -1 nogil:
    """Write the canonical order, and add the group in the part's own numbering."""
    cdef Arena* arena = &s.frames
    cdef Mark frame = mark(arena)
    cdef Graph g = graph[0]
    cdef Partition p
    cdef int[WORD_VERTICES] sifted
    spend(&s.control, 16 + g.n)
    if depth > 0:
        compact_labels(&g, arena, &s.control)
    if g.n <= WORD_VERTICES and g.label == NULL and known != SIFTED and s.control.settings.reduce:
        if sift_small(s, &g, color, sifted, order, group):
            release(arena, frame)
            return 0
        color, known = sifted, SIFTED
    if known == EQUITABLE:
        partition_init(&p, &g, color, arena)
    else:
        equitable_partition(&p, &g, color, arena, &s.control)
    if is_discrete(&p):
        copy_ints(order, p.order, g.n)
    else:
        label_equitable(s, &g, &p, order, group, depth)
    release(arena, frame)
    return 0


cdef int solve(
        Solver* solver, const Graph* graph, const int* color, int* order,
        bint with_group) except -1 nogil:
    """Write the vertices in canonical order, which keeps the order of their colours."""
    return label_part(solver, graph, color, RAW, order, &solver.group if with_group else NULL, 0)


cdef int solve_rows(Solver* solver, const word* rows, int n, int* order) except -1 nogil:
    """As solver_reset and solve, for an uncoloured simple graph given as single-word rows."""
    cdef int[WORD_VERTICES] color
    cdef int v, arcs = 0
    cdef word rest
    cdef Graph g
    if color_small(rows, n, NULL, color, &solver.control):
        return order_twins(color, n, order, NULL)
    solver_reset(solver, False)
    cdef Mark frame = mark(&solver.frames)
    for v in range(n):
        arcs += popcount(rows[v], solver.control.settings.simd)
    graph_allocate(&g, n, arcs, 1, &solver.frames)
    arcs = 0
    for v in range(n):
        rest = rows[v]
        while rest:
            g.head[arcs] = lowest_bit(rest)
            arcs += 1
            rest &= rest - 1
        g.start[v + 1] = arcs
    g.rows = <word*>rows if arcs >= n else NULL
    label_part(solver, &g, color, SIFTED, order, NULL, 0)
    release(&solver.frames, frame)
    return 0
