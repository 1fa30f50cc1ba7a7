"""Making one node's children: one per orbit, of those that have the best trace."""

from isokit.core.base.bits cimport LARGEST_INT, pack
from isokit.core.base.control cimport Control, spend
from isokit.core.base.memory cimport copy_ints, ints_extend, words_extend, words_push
from isokit.core.groups.orbits cimport Orbits, add_point, find, has_point, orbits_clear, unite
from isokit.core.groups.stabilizers cimport is_sparse, join_orbits, stabilizers_go
from isokit.core.linear.affine cimport is_affine
from isokit.core.refinement.partition cimport Partition, is_discrete, members
from isokit.core.refinement.refine cimport (
    BETTER, COMPETE, EQUAL, FOLLOW, WORSE, Trace, closing_word, trace_of)
from isokit.core.search.branching cimport Target, choose_target
from isokit.core.search.cursor cimport AFFINE_STEP, cursor_back, cursor_step
from isokit.core.search.packets cimport deal_range, prepare_packets, run_packets
from isokit.core.search.scouting cimport first_reach, plainly_unlike, scout
from isokit.core.search.symmetry cimport (
    aim_at_sibling, aim_here, consult_rival, match_credit, try_match)
from isokit.core.search.tree cimport (
    NODE_INTS, Level, Node, Packet, graph_size, matches_are_dear, node_count, push_node, visit)
from libc.stdint cimport int64_t

# The states of an orbit of the target cell.
cdef enum:
    UNSEEN = 0
    TRIED = 1
    STORED = 2

cdef enum:
    SMALLEST_DERIVED_CELL = 8   # for which Schreier generators are always worth deriving
    TRUNK_BONUS = 4         # a match there saves whole subtrees
    SHORT_MATCH = 4096      # work
    FRUITLESS = 16          # siblings tried one by one, before the rest go to the threads
    UNMATCHED_DISCOUNT = 8  # threads match no siblings, so it takes more work to call them


# The stored child that its siblings are matched with.
cdef struct Reference:
    int vertex
    bint aimed              # the guide stands there
    bint trusted            # the next sibling will probably match
    int64_t patience        # the backtracking allowed to one match, which grows with failures


cdef int try_child(Worker* w, int v, int depth) except -1 nogil:
    """Refine a child against the best trace. A better one drops the children so far."""
    cdef Trace trace = trace_of(COMPETE, &w.trace, 0)
    cursor_back(w.cursor, depth)
    cdef int outcome = cursor_step(w.cursor, v, &trace, w.control)
    w.control.stats.nodes += 1
    if outcome == WORSE:
        w.control.stats.trace_prunings += 1
    else:
        w.control.stats.leaves += is_discrete(&w.cursor.partition)
    if outcome == BETTER:
        w.control.stats.trace_prunings += node_count(&w.children)
        w.children.size = 0
    return outcome


cdef void unite_by_match(Worker* w) noexcept nogil:
    cdef Orbits* orbits = &w.orbits
    cdef const int* image = w.search.matcher.image
    cdef int i, v, seen
    for i in range(w.search.matcher.moved.size):
        v = w.search.matcher.moved.data[i]
        if has_point(orbits, v):
            seen = w.seen[find(orbits, v)] | w.seen[find(orbits, image[v])]
            w.seen[unite(orbits, v, image[v])] = seen


cdef void weigh_children(Worker* w, int first, int depth) noexcept nogil:
    """Keep one child of each orbit, now that the orbits are final."""
    cdef Node* children = <Node*>w.children.data
    cdef int i, root, kept = first
    cdef int here = w.cursor.vertex[depth] if w.cursor.depth > depth else -1
    for i in range(first, node_count(&w.children)):
        root = find(&w.orbits, children[i].vertex)
        if w.seen[root] != STORED:
            w.seen[root] = STORED
            children[kept] = children[i]
            children[kept].weight = w.orbits.size[root]
            if here >= 0 and find(&w.orbits, here) == root:
                children[kept].vertex = here    # saves refining it again
            kept += 1
    w.children.size = <Py_ssize_t>kept * NODE_INTS


cdef int match_sibling(Worker* w, Reference* reference, int64_t expected) except -1 nogil:
    """Try to map the reference child to the one at which the worker stands."""
    cdef Search* s = w.search
    cdef int depth = w.cursor.depth - 1
    cdef int64_t credit = match_credit(s, TRUNK_BONUS * expected if depth == s.trunk else 0)
    cdef bint strict = credit <= reference.patience // 4
    reference.trusted = False
    if strict and s.free_matches <= 0:
        return False
    if not reference.aimed:
        aim_at_sibling(s, reference.vertex)
        reference.aimed = True
    if not try_match(s, depth, SHORT_MATCH if strict else min(credit, reference.patience), strict):
        # The guide's path may have been a rare one, or the next sibling may be like this one.
        if not strict:
            reference.patience += reference.patience // 2
            reference.vertex, reference.aimed = w.cursor.vertex[depth], False
        return False
    unite_by_match(w)
    reference.trusted = True
    # A chain of small swaps leaves generators that fix any one of its vertices.
    if is_sparse(<int>s.matcher.moved.size, s.graph.n):
        reference.vertex, reference.aimed = w.cursor.vertex[depth], False
    return True


cdef int follows_trace(Worker* w, int v, int depth) except -1 nogil:
    """A cheaper look at a child than try_child, which is sound only if a match confirms it."""
    cdef Trace trace = trace_of(FOLLOW, &w.trace, 0)
    cursor_back(w.cursor, depth)
    w.control.stats.nodes += 1
    return cursor_step(w.cursor, v, &trace, w.control) != WORSE


cdef int compare_traces(const Words* a, const word* b, Py_ssize_t b_size) noexcept nogil:
    """No trace is the start of another, so only an empty one runs out first."""
    cdef Py_ssize_t i
    for i in range(min(a.size, b_size)):
        if a.data[i] != b[i]:
            return BETTER if a.data[i] > b[i] else WORSE
    return EQUAL if a.size == b_size else BETTER if a.size > b_size else WORSE


cdef int start_competing(Worker* helper) except -1 nogil:
    """Take over the best trace, as it was when the step began."""
    cdef const Words* best = &helper.search.worker.trace
    return words_extend(&helper.trace, best.data, best.size)


cdef int compete_in_parallel(Search* s, PacketJob job) except -1 nogil:
    """Run a job that makes children on the packets, and leave the best with the first worker."""
    cdef Worker* first = &s.worker
    cdef const Packet* packet
    cdef int i, outcome
    run_packets(s, job)
    for i in range(s.packet_count):
        packet = s.packets + i
        outcome = compare_traces(&packet.trace, first.trace.data, first.trace.size)
        if outcome == BETTER:
            first.trace.size = first.children.size = 0
            words_extend(&first.trace, packet.trace.data, packet.trace.size)
        if outcome != WORSE:
            ints_extend(&first.children, packet.children.data, packet.children.size)
    return 0


cdef int siblings_job(Worker* w) except -1 nogil:
    cdef const int* vertices = w.search.worker.cell
    cdef int i
    start_competing(w)
    visit(w, 0, w.share.depth)
    for i in range(w.share.begin, w.share.end):
        if try_child(w, vertices[i], w.share.depth) != WORSE:
            push_node(&w.children, Node(parent=0, vertex=vertices[i], weight=1, twin=-1))
    return 0


cdef int share_siblings(Worker* w, int first, int size, int tried, int64_t cost) except -1 nogil:
    """Let all threads try the rest of the cell at the end of the trunk.

    The rounds grow slowly, since each packet refines in full all that beats the rounds before it.
    """
    cdef Search* s = w.search
    cdef int i, root, step, done = 0, count = 0
    for i in range(first, size):
        root = find(&w.orbits, w.cell[i])
        if w.seen[root] == UNSEEN:
            w.seen[root], w.cell[count] = TRIED, w.cell[i]
            count += 1
    s.guide = NULL
    while done < count:
        step = min(count - done, 2 * (tried + done))
        prepare_packets(s, cost * step, step)
        deal_range(s, Level(depth=s.trunk, begin=done, end=done + step))
        compete_in_parallel(s, siblings_job)
        done += step
    return 0


cdef int expand_orbits(
        Worker* w, int node, int depth, int size, bint matching, bint wary) except -1 nogil:
    """Try one vertex from each orbit of the worker's cell.

    If `wary`, give up and return false unless they all turn out to be one orbit.
    """
    cdef Search* s = w.search
    cdef Control* control = w.control
    cdef Reference reference = Reference(
        vertex=-1, aimed=False, trusted=matching and node == 0, patience=3 * graph_size(s))
    cdef int i, v, root, outcome, tried = 0, first = node_count(&w.children)
    cdef int64_t before, expected = 0, child_work = 0
    cdef int fruitless = 1 if control.settings.eager else FRUITLESS
    cdef bint unmatched
    for i in range(size):
        w.seen[w.cell[i]] = UNSEEN
    for i in range(size):
        v = w.cell[i]
        root = find(&w.orbits, v)
        if w.seen[root] != UNSEEN:
            control.stats.orbit_prunings += 1
            continue
        if node == 0 and s.rival == NULL and tried > fruitless and prepare_packets(
                s, child_work // tried * (size - i) // UNMATCHED_DISCOUNT, size - i):
            share_siblings(w, i, size, tried, child_work // tried)
            break
        w.seen[root] = TRIED
        unmatched = False
        if reference.vertex >= 0 and reference.trusted:
            reference.trusted = False
            unmatched = follows_trace(w, v, depth)
            if unmatched and match_sibling(w, &reference, expected):
                continue
            if wary:
                return False
        before = control.work
        outcome = try_child(w, v, depth)
        child_work += control.work - before
        tried += 1
        expected = child_work // tried * (size - i - 1)
        if outcome == WORSE:
            continue
        if not is_discrete(&w.cursor.partition):    # a stored child costs more later
            expected += graph_size(s) // 8 * (size - i - 1)
        if outcome == BETTER:
            first, reference.vertex = 0, -1
        if reference.vertex < 0:
            # Copying the partition can be cheaper than refining it again for the guide.
            reference.vertex = v
            reference.aimed = (
                matching and w.orbits.size[root] < size and control.work - before > 2 * s.graph.n
                and match_credit(s, expected) > 0)
            if reference.aimed:
                aim_here(s)
        elif matching:
            if not unmatched and match_sibling(w, &reference, expected):
                continue
            if consult_rival(s, expected):
                return True
        push_node(&w.children, Node(parent=node, vertex=v, weight=1, twin=-1))
    weigh_children(w, first, depth)
    return True


cdef int add_affine_child(Worker* w, int node) except -1 nogil:
    """Its trace is one closing word that beats all others. The step is taken when it is judged."""
    cdef word trace = pack(LARGEST_INT, 0) | closing_word(w.search.graph.n)
    if w.trace.size == 0 or w.trace.data[0] != trace:
        w.trace.size = w.children.size = 0
        words_push(&w.trace, trace)
    return push_node(&w.children, Node(parent=node, vertex=AFFINE_STEP, weight=1, twin=-1))


cdef int expand_node(Worker* w, int node, int depth, bint matching) except -1 nogil:
    cdef Search* s = w.search
    cdef Target target
    cdef int i, v, twin
    visit(w, node, depth)
    cdef Partition* p = &w.cursor.partition
    if is_affine(p, s.graph, w.control):
        return add_affine_child(w, node)
    choose_target(w.cursor, &target, w.control)
    cdef int size = p.cells[target.cell].size
    if target.twins:
        v, twin = members(p, target.cell)[0], members(p, target.cell)[1]
        w.control.stats.implicit_prunings += size - 1
        if try_child(w, v, depth) != WORSE:
            push_node(&w.children, Node(parent=node, vertex=v, weight=size, twin=twin))
        return 0
    copy_ints(w.cell, members(p, target.cell), size)
    orbits_clear(&w.orbits)
    for i in range(size):
        add_point(&w.orbits, w.cell[i])
    if s.group.ends.size > 0:
        stabilizers_go(&w.chain, w.path + s.trunk, depth - s.trunk,
                       size >= SMALLEST_DERIVED_CELL or matches_are_dear(s), w.control)
        join_orbits(&w.chain, &w.orbits, w.control)
    spend(w.control, 4 * size)
    cdef int reach = first_reach(s.graph, size, w.control) if depth == 0 else 0
    while not s.ended:
        if reach == 0 or not plainly_unlike(
                w.cursor, w.cell[0], w.cursor, w.cell[size - 1], w.control):
            if expand_orbits(w, node, depth, size, matching, reach > 0):
                break
        w.trace.size = w.children.size = 0
        reach = scout(w, &size, reach)
    if matching:
        s.guide = NULL
    return 0
