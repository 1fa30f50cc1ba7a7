"""Isomorphism without canonical forms.

Three tactics take turns. A dive follows one path of the first graph through the second, which
suits very symmetric graphs. Random walks meet when the leaves fall into few classes. Probes
look for children of the two roots with one invariant, and dive from there.
"""

from isokit.core.base.bits cimport mix, random_below
from isokit.core.base.memory cimport take_copy
from isokit.core.refinement.partition cimport Partition, is_discrete, members
from isokit.core.refinement.refine cimport DIGEST, Trace, trace_of
from isokit.core.search.branching cimport Target, choose_target
from isokit.core.search.cursor cimport cursor_back, cursor_new, cursor_step, cursor_walk
from isokit.core.search.invariants cimport RUNGS, has_invariants, node_invariant
from isokit.core.search.matcher cimport match, matcher_aim, matcher_init
from isokit.core.search.walks cimport (
    Walker, path_length, path_vertices, table_add, table_clear, table_find, table_init,
    table_sharpen, walk)

cdef enum:
    DIVE = 0
    WALK = 1
    PROBE = 2
    TRIAL_PROBES = 8        # of a rung, before it is given up as uniform


cdef int side_init(
        Side* side, const Graph* graph, const int* color, Arena* arena,
        Control* control) except -1 nogil:
    cdef Target target
    side.cursor = cursor_new(graph, color, arena)
    table_init(&side.leaves, arena)
    table_init(&side.probes, arena)
    choose_target(side.cursor, &target, control)
    side.left = side.cursor.partition.cells[target.cell].size
    side.untried = take_copy(arena, members(&side.cursor.partition, target.cell), side.left)
    return 0


cdef int duel_init(
        Duel* duel, const Graph* first, const int* first_color, const Graph* second,
        const int* second_color, Arena* arena, Control* control) except -1 nogil:
    """The colourings are equitable, not discrete, and have the same cell sizes."""
    duel.control = control
    duel.random = duel.rung = duel.probes = 0
    duel.spent[DIVE] = duel.spent[WALK] = duel.spent[PROBE] = 0
    side_init(&duel.side[0], first, first_color, arena, control)
    side_init(&duel.side[1], second, second_color, arena, control)
    duel.side[0].walker.random, duel.side[1].walker.random = mix(1), mix(2)
    return matcher_init(&duel.matcher, second, arena)


cdef int dive(Duel* d, int64_t allowance) except -1 nogil:
    """Match the nodes at which the two cursors stand."""
    if (d.side[0].cursor.partition.count != d.side[1].cursor.partition.count
            or d.side[0].cursor.depth != d.side[1].cursor.depth):
        return False
    matcher_aim(&d.matcher, d.side[0].cursor)
    return match(&d.matcher, d.side[1].cursor, 0, allowance, False, d.control)


cdef int walk_and_meet(Duel* d, int turn) except -1 nogil:
    """Take a walk and its repeats, and look for their keys on the other side."""
    cdef Side* own = &d.side[turn]
    cdef Side* other = &d.side[1 - turn]
    cdef Walker* walker = &own.walker
    cdef int known = -1
    cursor_back(own.cursor, 0)
    walker.repeats = 0
    while True:
        walk(walker, own.cursor, own.leaves.cut, d.control)
        known = table_find(&other.leaves, walker.key)
        if known >= 0:
            break
        if table_find(&own.leaves, walker.key) < 0:
            table_add(&own.leaves, walker.key, own.cursor.vertex, walker.length)
        if walker.repeats == 0:
            return False
    cursor_walk(own.cursor, own.cursor.vertex, walker.length, d.control)
    cursor_walk(other.cursor, path_vertices(&other.leaves.paths, known),
                path_length(&other.leaves.paths, known), d.control)
    if dive(d, 0):
        return True
    table_sharpen(&own.leaves)
    table_sharpen(&other.leaves)
    return False


cdef int probe(Duel* d, int turn) except -1 nogil:
    cdef Side* own = &d.side[turn]
    cdef Side* other = &d.side[1 - turn]
    cdef Partition* p = &own.cursor.partition
    cdef Trace trace = trace_of(DIGEST, NULL, 0)
    cdef word key = 0
    cdef int i = random_below(&d.random, own.left), v = own.untried[i]
    own.left -= 1
    own.untried[i] = own.untried[own.left]
    cursor_back(own.cursor, 0)
    cdef int siblings = p.cells[p.cell_of[v]].size
    cursor_step(own.cursor, v, &trace, d.control)
    if not is_discrete(p) and has_invariants(
            p.n, p.count - own.cursor.count[0], siblings, d.control):
        node_invariant(own.cursor, d.rung, &key, d.control)
    key = mix(key) + trace.digest
    d.probes += 1
    # A value that repeats on one side is too common to be worth a dive.
    if table_find(&own.probes, key) >= 0:
        return False
    table_add(&own.probes, key, &v, 1)
    cdef int known = table_find(&other.probes, key)
    if known < 0 or (d.probes <= 2 * TRIAL_PROBES and not is_discrete(p)):
        return False
    cursor_back(other.cursor, 0)
    cursor_walk(other.cursor, path_vertices(&other.probes.paths, known), 1, d.control)
    return dive(d, <int64_t>p.n * own.cursor.graph.arcs // 8)


cdef inline bint can_probe(Duel* d) noexcept nogil:
    if d.probes == 2 * TRIAL_PROBES and d.side[0].probes.paths.keys.size == 1:
        d.rung += 1
        d.probes = 0
        table_clear(&d.side[0].probes)
        table_clear(&d.side[1].probes)
    return d.rung < RUNGS and d.side[0].left > 0 and d.side[1].left > 0


cdef int duel_run(void* duel, int64_t budget) except -1 nogil:
    """Go on for about that much work; true if an isomorphism was found."""
    cdef Duel* d = <Duel*>duel
    cdef const Graph* graph = d.side[0].cursor.graph
    cdef int64_t before, limit = d.control.work + budget
    cdef int tactic
    cdef bint found = False
    while not found and d.control.work < limit:
        before = d.control.work
        # Probes get most of the work for as long as they tell nodes apart.
        if d.spent[DIVE] == 0 or 8 * d.spent[DIVE] < d.spent[WALK] + d.spent[PROBE]:
            tactic = DIVE
            cursor_back(d.side[0].cursor, 0)
            cursor_back(d.side[1].cursor, 0)
            found = dive(d, d.spent[DIVE] + 4 * (<int64_t>graph.n + graph.arcs))
        elif can_probe(d) and d.spent[PROBE] <= 4 * d.spent[WALK]:
            tactic = PROBE
            found = probe(d, 0) or probe(d, 1)
        else:
            tactic = WALK
            found = walk_and_meet(d, 0) or walk_and_meet(d, 1)
        d.spent[tactic] += d.control.work - before
    return found
