"""The wildcards algorithm on complete graphs: its positions are edges, and its clauses cliques."""

from isokit.core.base.bits cimport bit, lowest_bit, word
from isokit.core.base.control cimport spend
from isokit.core.base.memory cimport (
    Arena, Ints, Mark, Text, Words, ints_push, mark, release, take_identity, take_words,
    take_zeroed, text_bytes, text_extend, text_init, words_init)
from isokit.core.base.team cimport TeamOwner
from isokit.core.options cimport Options, Workspace, new_workspace
from isokit.core.ramsey.colorings cimport (
    MOST_EDGES, UNMARKED, Coloring, Forms, add_form, below, edges_of, forms_init, has_clique,
    list_cliques, load, set_sizes, store, store_canonically)
from isokit.core.solver cimport Solver, solver_reset
from isokit.core.wildcards.formula cimport Layer, finish_layer, start_layer
from isokit.core.wildcards.specifier cimport PROPER, Specifier, leave, next_proper, specifier_start
from libc.stdint cimport INT64_MAX
from libc.string cimport memset


cdef int list_clauses(Specifier* s, const Coloring* c) except -1 nogil:
    cdef Ints start, member
    cdef Words cliques
    cdef word rest, earlier
    cdef Py_ssize_t i
    cdef int t, v
    s.source.layers = <Layer*>take_zeroed(s.arena, c.colors * sizeof(Layer))
    for t in range(c.colors):
        words_init(&cliques, s.arena)
        list_cliques(c.rows[t], 0, below(c.n), c.size[t], &cliques, s.control)
        start_layer(&start, &member, s.arena)
        for i in range(cliques.size):
            rest = cliques.data[i]
            while rest:
                v, rest = lowest_bit(rest), rest & (rest - 1)
                earlier = cliques.data[i] & below(v)
                while earlier:
                    ints_push(&member, edges_of(v) + lowest_bit(earlier))
                    earlier &= earlier - 1
            ints_push(&start, <int>member.size)
            spend(s.control, 64)
        finish_layer(s.source.layers + t, &start, &member)
    return 0


cdef void make_maximal(Coloring* c) noexcept nogil:
    """Allow each colour on each edge where it is innocuous."""
    cdef int t, u, v
    cdef word* rows
    for t in range(c.colors):
        rows = c.rows[t]
        for v in range(c.n):
            for u in range(v):
                if not (rows[v] & bit(u)
                        or has_clique(rows, rows[u] & rows[v], c.size[t] - 2, c.simd)):
                    rows[u], rows[v] = rows[u] | bit(v), rows[v] | bit(u)


cdef bint is_covered(const Text* coarser, const unsigned char* edges, int width) noexcept nogil:
    cdef Py_ssize_t first = coarser.size - width
    cdef int e
    while first >= 0:
        for e in range(width - 1, -1, -1):
            if edges[e] & ~coarser.data[first + e]:
                break
        else:
            return True
        first -= width
    return False


cdef int specify(
        Coloring* c, const unsigned char* start, int n, Forms* found, Solver* solver,
        Arena* stack, Arena* arena) except -1 nogil:
    cdef unsigned char[MOST_EDGES] edges
    cdef int e, width = edges_of(n)
    cdef word* colors = take_words(arena, width)
    cdef const int* identity = take_identity(arena, n)
    cdef Text maximal
    cdef Specifier s
    memset(&s, 0, sizeof(Specifier))
    s.source.positions, s.source.colors, s.source.culprits = width, c.colors, True
    s.length, s.wildcards, s.arena, s.control = width, True, stack, &solver.control
    for e in range(c.colors):
        s.kind[e] = e
    for e in range(width):
        colors[e] = start[e] & below(c.colors)
    text_init(&maximal, arena)
    load(c, start, n)
    list_clauses(&s, c)
    specifier_start(&s, colors, 0, 0)
    while next_proper(&s, INT64_MAX) == PROPER:
        for e in range(width):
            edges[e] = <unsigned char>s.node.state[e]
        leave(&s)
        spend(s.control, width + maximal.size // width)
        if not is_covered(&maximal, edges, width):
            load(c, edges, n)
            make_maximal(c)
            store(c, identity, edges)
            text_extend(&maximal, edges, width)
            store_canonically(c, UNMARKED, edges, solver)
            add_form(found, edges)
    return 0


def maximal_specifications(sizes, bytes varicolorings not None, int n, Options options not None):
    """Maximal proper varicolourings that cover the proper colourings of the given ones.

    They come as canonical forms, joined. There are at least two vertices.
    """
    cdef Workspace workspace = new_workspace(options, False)
    cdef TeamOwner results = TeamOwner(options), scratch = TeamOwner(options)
    cdef Arena* stack = scratch.team.arena
    cdef Arena* arena = scratch.team.control.scratch
    cdef Mark stack_start = mark(stack), arena_start = mark(arena)
    cdef const unsigned char* edges = varicolorings
    cdef Py_ssize_t i, size = len(varicolorings)
    cdef Coloring c
    cdef Forms found
    set_sizes(&c, sizes, n, &workspace.solver.control)
    if n < 2 or size % edges_of(n):
        raise ValueError("the piece is malformed")
    forms_init(&found, n, results.team.arena)
    with nogil:
        solver_reset(&workspace.solver, False)
        for i in range(size // found.width):
            specify(&c, edges + i * found.width, n, &found, &workspace.solver, stack, arena)
            release(stack, stack_start)
            release(arena, arena_start)
    return text_bytes(&found.text)
