"""Which invariant applies where."""

from isokit.core.base.control cimport spend
from isokit.core.base.memory cimport Mark, mark, release, take_unset
from isokit.core.graphs.graph cimport degree
from isokit.core.search.nets cimport net_invariant
from isokit.core.search.profiles cimport Profile, profile_invariant

cdef enum:
    MOST_NEW_CELLS = 48     # past this, refinement is not stalling
    FEWEST_SIBLINGS = 8


cdef bint has_invariants(int n, int new_cells, int siblings, const Control* control) noexcept nogil:
    """Whether a level uses invariants, from numbers that are exact parts of its trace."""
    return control.settings.eager or (
        new_cells <= min(<int>MOST_NEW_CELLS, n // 4) and siblings >= FEWEST_SIBLINGS)


cdef int has_four_cycle(const Graph* g, int* reached_from, Control* control) except -1 nogil:
    cdef int v, middle, end, first, second
    for v in range(g.n):
        for first in range(g.start[v], g.start[v + 1]):
            middle = g.head[first]
            for second in range(g.start[middle], g.start[middle + 1]):
                end = g.head[second]
                if reached_from[end] == v and end != v:
                    return True
                reached_from[end] = v
            spend(control, degree(g, middle))
    return False


cdef int first_useful_rung(const Graph* graph, Control* control) except -1 nogil:
    """Profiles count common neighbours, of which there is at most one without 4-cycles."""
    cdef Mark before = mark(control.scratch)
    cdef bint cyclic = has_four_cycle(graph, take_unset(control.scratch, graph.n), control)
    release(control.scratch, before)
    return 0 if cyclic else NET_RUNG


cdef int node_invariant(
        const Cursor* cursor, int rung, Orbits* orbits, word* value, int* vertex_values,
        Control* control) except -1 nogil:
    """Unless NULL, `vertex_values` takes in what the rung learns about single vertices.

    `orbits`, of any automorphisms that fix the node, only save time. They hold all vertices.
    """
    cdef Mark before = mark(control.scratch)
    value[0] = 0
    if rung == NET_RUNG:
        net_invariant(cursor, value, control)
    else:
        profile_invariant(cursor, <Profile>rung, orbits, value, vertex_values, control)
    release(control.scratch, before)
    value[0] &= control.settings.hash_mask
    control.stats.invariants += 1
    return 0
