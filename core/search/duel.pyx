"""Isomorphism without canonical forms.

Four tactics take turns. A dive follows one path of the first graph through the second, which
suits very symmetric graphs. In sparse graphs, glimpses at random children of the two roots grow
until they differ, or two are alike in full. Probes compare such children by their invariants.
Random walks meet when the leaves fall into few classes.
"""

from isokit.core.base.bits cimport mix, random_below, word
from isokit.core.base.control cimport THREAD_WORK, control_fork, control_join, run_parallel
from isokit.core.base.memory cimport Mark, copy_ints, mark, release, take, take_copy, take_zeros
from isokit.core.base.sorting cimport compare_ints
from isokit.core.refinement.partition cimport (
    Partition, enqueue, is_discrete, members, split_by_keys)
from isokit.core.refinement.refine cimport DIGEST, Trace, refine, trace_of
from isokit.core.search.branching cimport Target, choose_target
from isokit.core.search.cursor cimport (
    cursor_back, cursor_clone, cursor_new, cursor_step, cursor_walk)
from isokit.core.search.invariants cimport (
    RUNGS, first_useful_rung, has_invariants, node_invariant)
from isokit.core.search.matcher cimport match, matcher_aim, matcher_init
from isokit.core.search.scouting cimport first_reach, glimpse, next_reach, plainly_unlike
from isokit.core.search.walks cimport (
    LONGEST_CUT, ends_at_net, is_spoiled, path_length, path_vertices, paths_add, paths_clear,
    paths_init, table_add, table_clear, table_find, table_init, table_mistake, table_sharpen, walk)
from libc.string cimport memset

cdef enum:
    DIVE = 0
    WALK = 1
    PROBE = 2
    GLIMPSE = 3
    DIVE_SHARE = 32         # dives get one part in this many of one thread's time
    TRIAL_PROBES = 8        # on each side, before a rung is given up as uniform
    # So many meetings were due without one happening that the graphs surely differ.
    HOPELESS = 12
    STRETCH = 8             # of a short round of walks, to pay for its second thread
    LONG_ROUND = 1 << 21


cdef void record_init(Record* record, Arena* arena) noexcept nogil:
    memset(record, 0, sizeof(Record))
    table_init(&record.leaves, arena)
    record.rung = -1


cdef int side_init(
        Side* side, const Graph* graph, const int* color, Arena* arena,
        Control* control) except -1 nogil:
    cdef Target target
    side.cursor = cursor_new(graph, color, arena)
    table_init(&side.probes, arena)
    choose_target(side.cursor, &target, control)
    side.left = side.cursor.partition.cells[target.cell].size
    side.untried = take_copy(arena, members(&side.cursor.partition, target.cell), side.left)
    return 0


cdef int duel_init(
        Duel* duel, const Graph* first, const int* first_color, Record* record,
        int expected_duels, const Graph* second, const int* second_color, Arena* arenas,
        Control* control) except -1 nogil:
    """The colourings are equitable, not discrete, and have the same cell sizes."""
    cdef int i
    memset(duel, 0, sizeof(Duel))
    duel.arenas, duel.control, duel.helper.scratch = arenas, control, &arenas[2]
    side_init(&duel.side[0], first, first_color, arenas, control)
    side_init(&duel.side[1], second, second_color, arenas, control)
    record.duels += 1
    duel.expected_duels = max(expected_duels, record.duels)
    duel.side[0].record, duel.side[1].record = record, <Record*>take(arenas, sizeof(Record))
    record_init(duel.side[1].record, arenas)
    duel.side[1].record.leaves.cut = record.leaves.cut
    for i in range(2):
        duel.runner[0].cursors[i] = duel.side[i].cursor
        duel.runner[i].walker.random = mix(2 * record.duels + i)
        duel.runner[i].walker.to_nets = True
        paths_init(&duel.runner[i].fresh, &arenas[i])
    duel.runner[0].control, duel.runner[1].control = control, &duel.helper
    duel.children = duel.side[0].left
    if duel.side[1].left == duel.children:
        duel.reach = first_reach(first, duel.children, control)
    table_init(&duel.glimpses, arenas)
    return matcher_init(&duel.matcher, second, arenas)


cdef inline int64_t dive_allowance(const Duel* d) noexcept nogil:
    return 4 * (<int64_t>d.side[0].cursor.graph.n + d.side[0].cursor.graph.arcs)


cdef int dive(Duel* d, int64_t allowance) except -1 nogil:
    """Match the nodes at which the two cursors stand."""
    cdef Cursor* first = d.side[0].cursor
    cdef Cursor* second = d.side[1].cursor
    if first.partition.count != second.partition.count or first.depth != second.depth:
        return False
    matcher_aim(&d.matcher, first)
    return match(&d.matcher, second, 0, allowance, False, d.control)


cdef int dive_from_roots(Duel* d) except -1 nogil:
    """While glimpses are on, only graphs that look the same from everywhere are worth it."""
    cdef Side* first = &d.side[0]
    cdef Side* second = &d.side[1]
    if d.reach > 0 and plainly_unlike(
            first.cursor, first.untried[0], second.cursor, second.untried[d.children // 2],
            d.control):
        return False
    cursor_back(first.cursor, 0)
    cursor_back(second.cursor, 0)
    return dive(d, d.spent[DIVE] + dive_allowance(d))


cdef int walk_job(void* argument) except -1 nogil:
    cdef Runner* runner = <Runner*>argument
    cdef Cursor* cursor = runner.cursors[runner.side]
    cdef Walker* walker = &runner.walker
    cdef int64_t limit = runner.control.work + runner.budget
    paths_clear(&runner.fresh)
    walker.repeats = 0
    while runner.control.work < limit or walker.repeats > 0:
        if walker.repeats == 0:
            cursor_back(cursor, 0)
        walk(walker, cursor, runner.cut, runner.control)
        paths_add(&runner.fresh, walker.key, cursor.vertex, walker.length)
    return 0


cdef inline int follow(Duel* d, Side* side, const Paths* paths, int index) except -1 nogil:
    cursor_back(side.cursor, 0)
    return cursor_walk(
        side.cursor, path_vertices(paths, index), path_length(paths, index), d.control)


cdef inline bint same_parent(const Paths* a, int i, const Paths* b, int j) noexcept nogil:
    return not compare_ints(
        path_vertices(a, i), path_length(a, i) - 1, path_vertices(b, j), path_length(b, j) - 1)


cdef inline int64_t net_allowance(const Graph* graph) noexcept nogil:
    """The work for matching two nodes with Latin squares: enough to try each child of one."""
    return <int64_t>min(graph.n * (<double>graph.n + graph.arcs) / 4, 1e15)


cdef int meet(Duel* d, const Runner* runner) except -1 nogil:
    """Look for a runner's fresh leaves among the other side's, and file them with its own."""
    cdef const Paths* fresh = &runner.fresh
    cdef Side* side = &d.side[runner.side]
    cdef Side* other_side = &d.side[1 - runner.side]
    cdef PathTable* own = &side.record.leaves
    cdef PathTable* other = &other_side.record.leaves
    cdef int i, known, echoed = -1
    for i in range(fresh.keys.size if runner.cut == own.cut else 0):
        known = table_find(other, fresh.keys.data[i])
        if known >= 0:
            if not is_spoiled(other, known):
                follow(d, side, fresh, i)
                follow(d, other_side, &other.paths, known)
                if dive(d, net_allowance(side.cursor.graph) if ends_at_net(fresh, i) else 0):
                    return True
            if table_mistake(other, known):
                table_sharpen(own)
                table_sharpen(other)
                d.side[0].record.echoes = d.side[1].record.echoes = 0
                return False
            continue
        known = table_find(own, fresh.keys.data[i])
        if known < 0:
            table_add(own, fresh.keys.data[i], path_vertices(fresh, i), path_length(fresh, i))
        elif not (is_spoiled(own, known) or same_parent(fresh, i, &own.paths, known)
                  or echoed >= 0 and same_parent(fresh, i, fresh, echoed)):
            side.record.echoes += 1
            echoed = i
    return False


cdef int walk_round(Duel* d) except -1 nogil:
    """Walk on one side. Over k duels it is cheapest if the first gets k times the work of each."""
    cdef Record* record = d.side[0].record
    cdef (void*)[2] runners = [&d.runner[0], &d.runner[1]]
    cdef (Control*)[2] controls = [d.control, &d.helper]
    cdef int side = record.work * record.duels > record.opposing_work * d.expected_duels
    cdef int64_t before = d.control.work
    cdef int64_t budget = (record.work + record.opposing_work) // (4 * d.expected_duels + 12)
    cdef int i, threads = 1
    if d.control.settings.threads > 1 and (
            STRETCH * budget >= 2 * THREAD_WORK or d.control.settings.eager):
        threads, budget = 2, max(budget, min(STRETCH * budget, <int64_t>LONG_ROUND))
        control_fork(&d.helper, d.control)
        if d.runner[1].cursors[side] == NULL:
            cursor_back(d.side[side].cursor, 0)
            d.runner[1].cursors[side] = cursor_clone(d.side[side].cursor, &d.arenas[1])
    for i in range(threads):
        d.runner[i].side, d.runner[i].cut = side, record.leaves.cut
        d.runner[i].budget = budget // threads + 1
    run_parallel(walk_job, runners, controls, threads)
    if threads > 1:
        control_join(d.control, &d.helper)
    if side == 0:
        record.work += d.control.work - before
    else:
        record.opposing_work += d.control.work - before
    return meet(d, &d.runner[0]) or threads > 1 and meet(d, &d.runner[1])


cdef inline int glimpse_key(Duel* d, const int* child, int reach, word* key) except -1 nogil:
    """As glimpse, for a (vertex, side). All reaches share one table."""
    cdef bint unfinished = glimpse(d.side[child[1]].cursor, child[0], reach, key, d.control)
    key[0] += reach
    return unfinished


cdef int file_glimpse(Duel* d, int side) except -1 nogil:
    """File a new child under the shortest glimpse that tells it from the children so far.

    If it is like one on the other side in full, a dive decides, and glimpses end.
    """
    cdef PathTable* table = &d.glimpses
    cdef int* untried = d.side[side].untried + d.glimpsed
    cdef int i = random_below(&d.runner[0].walker.random, d.children - d.glimpsed)
    cdef int[2] own = [untried[i], side]
    cdef int[2] other
    cdef int known, reach = d.reach
    cdef word key = 0
    cdef bint unfinished = True
    untried[0], untried[i] = untried[i], untried[0]
    while unfinished:
        unfinished = glimpse_key(d, own, reach, &key)
        known = table_find(table, key)
        if known < 0:
            table_add(table, key, own, 2)
            break
        if not is_spoiled(table, known):
            copy_ints(other, path_vertices(&table.paths, known), 2)
            if unfinished:
                table_mistake(table, known)
                glimpse_key(d, other, next_reach(reach), &key)
                if table_find(table, key) < 0:
                    table_add(table, key, other, 2)
            elif other[1] != side:
                if d.side[other[1]].cursor.depth != 1 or (
                        d.side[other[1]].cursor.vertex[0] != other[0]):
                    glimpse_key(d, other, reach, &key)
                d.reach = 0
                return dive(d, dive_allowance(d))
        reach = next_reach(reach)
    return False


cdef int glimpse_round(Duel* d) except -1 nogil:
    if file_glimpse(d, 0) or d.reach > 0 and file_glimpse(d, 1):
        return True
    d.glimpsed += 1
    if d.glimpsed == d.children:
        d.reach = 0
    return False


cdef int probe_child(Duel* d, Cursor* cursor, int v, word* key) except -1 nogil:
    """Go to a child of the root, and split its cells further by the rung's values."""
    cdef Partition* p = &cursor.partition
    cdef Trace trace = trace_of(DIGEST, NULL, 0)
    cdef Mark before = mark(d.control.scratch)
    cdef int* values
    cdef int cell
    cursor_back(cursor, 0)
    cursor_step(cursor, v, &trace, d.control)
    key[0] = 0
    if not is_discrete(p) and has_invariants(p.n, p.count - cursor.count[0], d.children, d.control):
        values = take_zeros(d.control.scratch, p.n)
        node_invariant(cursor, d.side[0].record.rung, NULL, key, values, d.control)
        for cell in range(p.count):
            split_by_keys(p, cell, values)
        for cell in range(p.count if p.count > cursor.count[1] else 0):
            enqueue(p, cell)
        refine(p, cursor.graph, &trace, d.control)
        cursor.count[1] = p.count
        release(d.control.scratch, before)
    key[0] = mix(key[0]) + trace.digest
    return 0


cdef int probe(Duel* d, Side* own, Side* other) except -1 nogil:
    cdef word key = 0
    cdef int i = random_below(&d.runner[0].walker.random, own.left), v = own.untried[i]
    own.left -= 1
    own.untried[i] = own.untried[own.left]
    probe_child(d, own.cursor, v, &key)
    # A value that repeats on one side is too common to be worth a dive.
    if table_find(&own.probes, key) >= 0:
        return False
    table_add(&own.probes, key, &v, 1)
    cdef int known = table_find(&other.probes, key)
    if known < 0:
        return False
    probe_child(d, other.cursor, path_vertices(&other.probes.paths, known)[0], &key)
    return dive(d, dive_allowance(d))


cdef int can_probe(Duel* d) except -1 nogil:
    cdef Record* record = d.side[0].record
    if record.rung < 0:
        record.rung = first_useful_rung(d.side[0].cursor.graph, d.control)
    if d.probes == TRIAL_PROBES and d.side[0].probes.paths.keys.size == 1:
        record.rung, d.probes = record.rung + 1, 0
        table_clear(&d.side[0].probes)
        table_clear(&d.side[1].probes)
    return record.rung < RUNGS and d.side[0].left > 0 and d.side[1].left > 0


cdef inline bint is_overdue(const Record* own, const Record* other) noexcept nogil:
    """One side's echoes tell how many meetings with the other side were due."""
    return own.echoes * other.leaves.paths.keys.size > HOPELESS * own.leaves.paths.keys.size


cdef inline bint is_hopeless(const Duel* d) noexcept nogil:
    """The second side may have few walks, so it takes more than a stray echo there."""
    cdef const Record* first = d.side[0].record
    cdef const Record* second = d.side[1].record
    cdef int64_t pairs = d.side[0].probes.paths.keys.size * d.side[1].probes.paths.keys.size
    pairs = max(pairs, <int64_t>d.glimpsed * d.glimpsed)
    return (is_overdue(first, second) or second.echoes > HOPELESS and is_overdue(second, first)
            or first.leaves.cut == LONGEST_CUT or pairs >= HOPELESS * <int64_t>d.children)


cdef int duel_run(void* duel, int64_t budget) except -1 nogil:
    """Go on for about that much work; true if an isomorphism was found."""
    cdef Duel* d = <Duel*>duel
    cdef int64_t before, limit = d.control.work + budget
    cdef int tactic, dive_share = DIVE_SHARE * min(d.control.settings.threads, 2)
    cdef bint found = False
    while not found and d.control.work < limit and not is_hopeless(d):
        before = d.control.work
        if dive_share * d.spent[DIVE] <= d.spent[WALK] + d.spent[PROBE]:
            tactic = DIVE
            found = dive_from_roots(d)
        elif d.reach > 0:
            tactic = GLIMPSE
            found = glimpse_round(d)
        elif can_probe(d) and (d.probes < TRIAL_PROBES or (
                # Probes get their share of the work by how often they find a new value.
                d.spent[PROBE] // 8 * d.probes
                <= d.spent[WALK] * (d.side[0].probes.paths.keys.size + 1))):
            tactic = PROBE
            found = probe(d, &d.side[0], &d.side[1]) or probe(d, &d.side[1], &d.side[0])
            d.probes += 1
        else:
            tactic = WALK
            found = walk_round(d)
        d.spent[tactic] += d.control.work - before + 1
    return found
