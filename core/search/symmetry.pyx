"""Finding automorphisms early, and merging stored nodes with them.

Nothing here can change an answer. Each method gets a share of the work done and expected.
"""

from isokit.core.base.bits cimport LARGEST_INT, random_below
from isokit.core.base.control cimport Control, spend
from isokit.core.base.memory cimport copy_ints, take_ints
from isokit.core.base.sorting cimport compare_ints
from isokit.core.groups.generators cimport add_move, end_generator
from isokit.core.groups.orbits cimport add_point, find, orbits_clear
from isokit.core.groups.stabilizers cimport join_orbits, stabilizers_add, stabilizers_go
from isokit.core.refinement.partition cimport is_discrete
from isokit.core.refinement.refine cimport FOLLOW, Trace, trace_of
from isokit.core.search.cursor cimport AFFINE_STEP, Cursor, cursor_step, cursor_walk
from isokit.core.search.matcher cimport match, match_leaves, matcher_aim, matcher_init
from isokit.core.search.packets cimport prepare_packets, run_packets
from isokit.core.search.tree cimport (
    Node, Worker, bring_guide, count_alive, graph_size, is_alive, merge_branches, node_at,
    spare_cursor, visit, work_done, write_path)
from isokit.core.search.walks cimport (
    Paths, Walker, is_spoiled, path_length, path_vertices, paths_add, paths_clear, table_add,
    table_find, table_mistake, table_sharpen, walk)

cdef enum:
    MATCH_SHARE = 16        # failed matches get one part in this many
    FAILURES_PER_HALVING = 12
    WALK_SHARE = 5
    IDLE_WEIGHT = 4
    MOST_IDLE_MEETINGS = 6 * IDLE_WEIGHT
    FEWEST_FOR_WALKS = 4    # living nodes
    MARKED = 1 << 30        # in a weight, during pruning


cdef int prepare_matcher(Search* search) except -1 nogil:
    if search.guide_path == NULL:
        matcher_init(&search.matcher, search.graph, search.arena)
        search.guide_path = take_ints(search.arena, search.graph.n + 1)
    return 0


cdef int keep_automorphism(Search* search) except -1 nogil:
    """Store the matcher's checked map, which fixes the trunk."""
    cdef Py_ssize_t i
    cdef int v
    for i in range(search.matcher.moved.size):
        v = search.matcher.moved.data[i]
        add_move(&search.group, v, search.matcher.image[v])
    end_generator(&search.group)
    return stabilizers_add(&search.worker.chain, search.control)


cdef int64_t match_credit(const Search* search, int64_t expected) noexcept nogil:
    """The work that failing matches may still waste.

    Their share falls while none succeeds, and with the number of threads that they hold up.
    """
    cdef int share = MATCH_SHARE << min(search.failures // FAILURES_PER_HALVING, 3)
    share *= search.threads
    return 4 * graph_size(search) + (work_done(search) + expected) // share - search.wasted


cdef int aim_at_sibling(Search* search, int v) except -1 nogil:
    """Put the guide at a sibling of the first worker's node, of the level being made."""
    cdef Worker* worker = &search.worker
    cdef Trace trace = trace_of(FOLLOW, &worker.trace, 0)
    prepare_matcher(search)
    bring_guide(search, worker.cursor.depth - 1)
    cursor_step(search.guide, v, &trace, search.control)
    matcher_aim(&search.matcher, search.guide)
    return 0


cdef int aim_here(Search* search) except -1 nogil:
    """Copy the first worker's node to the guide."""
    prepare_matcher(search)
    search.guide = spare_cursor(search)
    matcher_aim(&search.matcher, search.guide)
    return 0


cdef int try_match(
        Search* search, int shared_depth, int64_t allowance, bint strict) except -1 nogil:
    """Match the first worker's node with the guide's, and keep the automorphism."""
    cdef int64_t before = search.control.work
    if not match(&search.matcher, search.worker.cursor, shared_depth, allowance, strict,
                 search.control):
        search.wasted += search.control.work - before + 32
        search.free_matches -= 1
        search.failures += not strict
        return False
    search.match_work = search.control.work - before
    search.wasted -= search.match_work
    search.free_matches += 1
    search.failures = 0
    keep_automorphism(search)
    return True


cdef int match_cousins(Search* search, Level level) except -1 nogil:
    """Match the level's first node with one child of each other parent."""
    cdef Worker* worker = &search.worker
    cdef int node, shared, first = -1, parent = -1
    for node in range(level.begin, level.end):
        if node_at(search, node).parent == parent or not is_alive(search, node):
            continue
        parent = node_at(search, node).parent
        if first < 0:
            first = node
            continue
        if match_credit(search, 0) <= graph_size(search):
            break
        search.wasted -= search.control.work
        if search.guide == NULL:
            prepare_matcher(search)
            visit(worker, first, level.depth)
            search.guide = worker.cursor
            matcher_aim(&search.matcher, search.guide)
        visit(worker, node, level.depth)
        search.wasted += search.control.work
        shared = search.trunk
        while search.guide.vertex[shared] == worker.path[shared]:
            shared += 1
        if try_match(search, shared, graph_size(search), False):
            merge_branches(search, first, level.depth, node, level.depth)
    search.guide = NULL
    return 0


cdef int merge_siblings(Search* s, int begin, int end) except -1 nogil:
    """Merge the marked nodes among siblings that share an orbit; returns how many went."""
    cdef Worker* worker = &s.worker
    cdef int parent = node_at(s, begin).parent
    cdef int i, root, depth = 0, merged = 0
    cdef Node* node
    orbits_clear(&worker.orbits)
    for i in range(begin, end):
        if node_at(s, i).weight & MARKED and node_at(s, i).vertex != AFFINE_STEP:
            add_point(&worker.orbits, node_at(s, i).vertex)
    if worker.orbits.count > 1 and is_alive(s, parent):
        i = parent
        while i > 0:
            i, depth = node_at(s, i).parent, depth + 1
        write_path(s, parent, s.trunk + depth, worker.path)
        stabilizers_go(&worker.chain, worker.path + s.trunk, depth, True, s.control)
        join_orbits(&worker.chain, &worker.orbits, s.control)
    for i in range(worker.orbits.count):
        worker.seen[worker.orbits.points[i]] = -1
    for i in range(begin, end):
        node = node_at(s, i)
        if node.weight & MARKED:
            node.weight -= MARKED
            if worker.orbits.count < 2:
                continue
            root = find(&worker.orbits, node.vertex)
            if worker.seen[root] < 0:
                worker.seen[root] = i
            else:
                node_at(s, worker.seen[root]).weight += node.weight
                node.weight = 0
                merged += 1
    return merged


cdef int prune(Search* search, Level level) except -1 nogil:
    """Merge the level's nodes and their ancestors by the known group; returns how many went."""
    cdef int i, node, begin = 1, merged = 0
    search.pruned_with = <int>search.group.ends.size
    search.worker.chain.pooled = 0     # deeper pools lack the newest generators
    for i in range(level.begin, level.end):
        node = i if is_alive(search, i) else 0
        while node > 0 and not node_at(search, node).weight & MARKED:
            node_at(search, node).weight += MARKED
            node = node_at(search, node).parent
    for i in range(2, level.end + 1):
        if i == level.end or node_at(search, i).parent != node_at(search, begin).parent:
            merged += merge_siblings(search, begin, i)
            spend(search.control, 4 * (i - begin))
            begin = i
    search.control.stats.orbit_prunings += merged
    return merged


cdef int walk_job(Worker* worker) except -1 nogil:
    """Walk down from random nodes of the worker's share until the budget is spent."""
    cdef Walker* walker = &worker.walker
    cdef Search* s = worker.search
    cdef Level level = worker.share
    cdef int64_t limit = worker.control.work + s.walk_budget
    cdef int node
    paths_clear(&worker.leaves)
    walker.repeats = 0
    while worker.control.work < limit or (walker.repeats > 0 and worker != &s.worker):
        if walker.repeats == 0:
            node = level.begin + random_below(&walker.random, level.end - level.begin)
            if not is_alive(s, node):
                spend(worker.control, 4)
                continue
            visit(worker, node, level.depth)
        walk(walker, worker.cursor, s.leaf_table.cut, worker.control)
        paths_add(&worker.leaves, walker.key, worker.cursor.vertex + s.trunk,
                  walker.length - s.trunk)
    return 0


cdef int walk_to(Search* s, Cursor* cursor, const Paths* paths, int index) except -1 nogil:
    """True if the path ends in a leaf."""
    cdef int length = path_length(paths, index)
    copy_ints(s.guide_path, s.worker.path, s.trunk)
    copy_ints(s.guide_path + s.trunk, path_vertices(paths, index), length)
    cursor_walk(cursor, s.guide_path, s.trunk + length, s.control)
    return is_discrete(&cursor.partition)


cdef int map_leaves(
        Search* s, const Paths* first, int i, const Paths* second, int j) except -1 nogil:
    """Whether two paths end in equivalent leaves."""
    cdef Cursor* cursor = s.worker.cursor
    cdef Cursor* other = spare_cursor(s)
    prepare_matcher(s)
    return (walk_to(s, other, first, i) and walk_to(s, cursor, second, j)
            and match_leaves(&s.matcher, s.graph, other.partition.order, cursor, s.control))


cdef int file_leaves(Search* s, const Paths* leaves, Level level) except -1 nogil:
    """Add leaves to the table, and prune with the automorphisms that their meetings give.

    False if the keys proved too short, or if few nodes are left.
    """
    cdef const Paths* stored = &s.leaf_table.paths
    cdef int i, known
    for i in range(leaves.keys.size):
        known = table_find(&s.leaf_table, leaves.keys.data[i])
        if known < 0:
            table_add(&s.leaf_table, leaves.keys.data[i], path_vertices(leaves, i),
                      path_length(leaves, i))
        elif s.idle_meetings < MOST_IDLE_MEETINGS and compare_ints(
                path_vertices(leaves, i), path_length(leaves, i),
                path_vertices(stored, known), path_length(stored, known)):
            if is_spoiled(&s.leaf_table, known) or not map_leaves(s, stored, known, leaves, i):
                if not table_mistake(&s.leaf_table, known):
                    continue
                s.idle_meetings += IDLE_WEIGHT * (s.leaf_table.cut > s.graph.n)
                table_sharpen(&s.leaf_table)
                return False
            # Leaves of one parent give an element of its stabiliser, which rarely merges much.
            s.idle_meetings += 1 if not compare_ints(
                path_vertices(leaves, i), path_length(leaves, i) - 1,
                path_vertices(stored, known), path_length(stored, known) - 1) else IDLE_WEIGHT
            if s.matcher.moved.size > 0:
                keep_automorphism(s)
                if prune(s, level):
                    s.idle_meetings = 0
                if count_alive(s, level) < FEWEST_FOR_WALKS:
                    return False
    return True


cdef int walk_round(Search* s, Level level, int64_t budget) except -1 nogil:
    cdef int64_t before = s.control.work
    cdef int i, most = <int>min(budget // (s.walk_overrun + 1), <int64_t>LARGEST_INT)
    if not prepare_packets(s, budget, max(2, most)):
        s.worker.share, s.walk_budget = level, budget + 1
        walk_job(&s.worker)
        return file_leaves(s, &s.worker.leaves, level)
    for i in range(s.packet_count):
        s.packets[i].share = level
    s.walk_budget = budget // s.packet_count + 1
    run_packets(s, walk_job)
    s.walk_overrun = max(s.walk_overrun, (s.control.work - before - budget) // s.packet_count)
    for i in range(s.packet_count):
        if not file_leaves(s, &s.packets[i].leaves, level):
            break
    return 0


cdef int consult_rival(Search* search, int64_t expected) except -1 nogil:
    """Give the rival as much work as the search has done and expects. True if that ends it."""
    if search.rival == NULL or search.ended:
        return search.ended
    cdef int64_t before = search.control.work
    cdef int64_t budget = work_done(search) + expected - 2 * search.rival_work
    if budget > graph_size(search):
        search.ended = search.rival(search.rival_context, budget)
        search.rival_work += search.control.work - before
    return search.ended


cdef int seek_symmetry(Search* search, Level level, int64_t expected) except -1 nogil:
    """Walk at random before a level costs the expected work, which falls as its nodes merge."""
    cdef Control* control = search.control
    cdef int64_t budget, before, least = 1
    cdef int alive = 1, alive_at_first = 0
    if not control.settings.eager:      # a round must outweigh its bookkeeping
        least = 16 * (graph_size(search) + level.end)
    consult_rival(search, expected)
    while not search.ended and search.idle_meetings < MOST_IDLE_MEETINGS:
        budget = work_done(search) - search.rival_work + expected // max(1, alive_at_first) * alive
        budget = budget // WALK_SHARE - search.walk_work
        if budget < least:
            break
        if alive_at_first == 0:
            alive = alive_at_first = count_alive(search, level)
        if alive < (2 if control.settings.eager else FEWEST_FOR_WALKS):
            break
        # Short rounds at first, as large groups show after a few walks.
        budget = min(budget, search.walk_work // 4 + least // 4 + 1)
        before = control.work
        walk_round(search, level, budget)
        search.walk_work += control.work - before
        alive = count_alive(search, level)
    return 0
