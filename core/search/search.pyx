"""The search for the canonical leaf and the automorphism group; see tree.pxd.

A level that would pass the cap is made in pieces, and each piece is followed to the bottom
before the next. At a cap of one this is a depth-first search, with the same result.
"""

from isokit.core.base.memory cimport (
    arena_clear, copy_ints, ints_extend, ints_init, ints_push, take_ints, words_init)
from isokit.core.base.sorting cimport compare_ints
from isokit.core.graphs.graph cimport code_size, write_relabeled
from isokit.core.groups.generators cimport (
    add_group, add_move, end_generator, group_clear, group_init)
from isokit.core.groups.stabilizers cimport is_sparse, stabilizers_go, stabilizers_reroot
from isokit.core.refinement.partition cimport is_discrete
from isokit.core.search.cursor cimport AFFINE_STEP, cursor_finish, cursor_new
from isokit.core.search.expansion cimport expand_level
from isokit.core.search.matcher cimport match_leaves
from isokit.core.search.ranking cimport rank_level
from isokit.core.search.symmetry cimport keep_automorphism, match_cousins, prepare_matcher, prune
from isokit.core.search.tree cimport (
    MOST_CURSORS, NODE_INTS, Level, Node, Search, Worker, cells_at, count_alive, is_alive,
    matches_are_dear, merge_branches, node_at, node_count, push_node, visit, worker_init,
    write_path)
from isokit.core.search.walks cimport table_clear, table_init
from libc.string cimport memset

cdef enum:
    LEVEL_INTS = 3
    FREE_MATCHES = 3


cdef int search_init(
        Search* s, const Graph* graph, const int* color, Arena* arenas,
        Control* control) except -1 nogil:
    cdef Arena* arena = arenas
    memset(s, 0, sizeof(Search))
    s.graph, s.control, s.arena, s.arenas = graph, control, arena, arenas
    s.threads = control.settings.threads
    s.start_work = control.work
    s.anchor = s.first_rung = -1
    group_init(&s.group, arena)
    group_init(&s.affine_group, arena)
    ints_init(&s.nodes, arena)
    ints_init(&s.pending, arena)
    ints_init(&s.trace_ends, arena)
    ints_init(&s.retired, arena)
    words_init(&s.traces, arena)
    words_init(&s.invariants, arena)
    words_init(&s.values, arena)
    table_init(&s.leaf_table, arena)
    s.cursors[0], s.cursor_count = cursor_new(graph, color, arena), 1
    worker_init(&s.worker, s, s.cursors[0], arena, control)
    return push_node(&s.nodes, Node(parent=-1, vertex=-1, weight=1, twin=-1))


cdef int retire_path(Search* s, int node, int first_dropped) except -1 nogil:
    """Set aside a node and those of its ancestors that are about to go; returns the next one."""
    while node >= first_dropped:
        push_node(&s.retired, node_at(s, node)[0])
        node = node_at(s, node).parent
    return node


cdef int drop_nodes(Search* s, int first_dropped) except -1 nogil:
    cdef Py_ssize_t before = s.retired.size
    if s.anchor >= 0:
        s.anchor = retire_path(s, s.anchor, first_dropped)
        s.anchor_depth -= (s.retired.size - before) // NODE_INTS
    s.nodes.size = <Py_ssize_t>first_dropped * NODE_INTS
    return 0


cdef int extend_trunk(Search* s, Level* level) except -1 nogil:
    """Restart the tree at the level's only living node."""
    cdef Worker* w = &s.worker
    cdef int node = level.begin
    while not is_alive(s, node):
        node += 1
    write_path(s, node, level.depth, w.path)
    stabilizers_go(&w.chain, w.path + s.trunk, level.depth - s.trunk,
                   s.walk_work > 0 or matches_are_dear(s), s.control)
    stabilizers_reroot(&w.chain)
    s.retired.size = s.retired_trunk
    retire_path(s, node, 1)
    s.retired_trunk = <int>s.retired.size
    s.nodes.size = NODE_INTS
    s.trunk = level.depth
    table_clear(&s.leaf_table)
    level.begin, level.end = 0, 1
    return 0


cdef int beats_best(Search* s, const int* order) except -1 nogil:
    """Compare a leaf that is no image of the best leaf with it, by their relabelled graphs."""
    cdef Py_ssize_t size = code_size(s.graph)
    cdef int* scratch = s.worker.cell
    if s.best_code == NULL:
        s.best_code = take_ints(s.arena, size)
        s.other_code = take_ints(s.arena, size)
    if not s.has_code:
        write_relabeled(s.graph, s.best_order, s.best_code, scratch, s.control)
        s.has_code = True
    write_relabeled(s.graph, order, s.other_code, scratch, s.control)
    if compare_ints(s.other_code, size, s.best_code, size) <= 0:
        return False
    s.best_code, s.other_code = s.other_code, s.best_code
    return True


cdef int visit_leaf(Search* s, int node, int depth, bint as_best) except -1 nogil:
    cdef Worker* w = &s.worker
    if as_best:
        group_clear(&s.affine_group)
    if node_at(s, node).vertex != AFFINE_STEP:
        return visit(w, node, depth)
    visit(w, node_at(s, node).parent, depth - 1)
    return cursor_finish(w.cursor, &s.affine_group if as_best and s.with_group else NULL, s.control)


cdef int judge_leaves(Search* s, Level level) except -1 nogil:
    cdef Worker* w = &s.worker
    cdef int node
    for node in range(level.begin, level.end):
        if not is_alive(s, node):
            continue
        visit_leaf(s, node, level.depth, s.anchor < 0)
        if s.anchor < 0:
            s.has_code = False
        else:
            prepare_matcher(s)
            if match_leaves(&s.matcher, s.graph, s.best_order, w.cursor, s.control):
                keep_automorphism(s)
                merge_branches(s, s.anchor, s.anchor_depth, node, level.depth)
                if not is_sparse(<int>s.matcher.moved.size, s.graph.n):
                    prune(s, level)
                continue
            if not beats_best(s, w.cursor.partition.order):
                continue
            visit_leaf(s, node, level.depth, True)
        copy_ints(s.best_order, w.cursor.partition.order, s.graph.n)
        s.anchor, s.anchor_depth = node, level.depth
        s.retired.size = s.retired_trunk
    return 0


cdef int descend(Search* s, Level level) except -1 nogil:
    """Expand a level or its first piece, and queue what is left of it and the next level."""
    cdef bint alone = s.pending.size == 0 and s.anchor < 0
    cdef int alive = count_alive(s, level)
    s.narrow = 1 < alive <= MOST_CURSORS // 2
    if alone and level.depth > s.trunk and alive == 1:
        extend_trunk(s, &level)
    cdef Level below = Level(depth=level.depth + 1, begin=level.end, end=level.end)
    s.idle_meetings, s.free_matches = 0, FREE_MATCHES
    expand_level(s, &level)
    below.end = node_count(&s.nodes)
    if level.begin < level.end:
        ints_extend(&s.pending, <int*>&level, LEVEL_INTS)
        alone = False
    if below.begin == below.end or s.ended:
        return 0
    if below.end - below.begin > 1 and s.pruned_with < s.group.ends.size and level.depth > s.trunk:
        prune(s, below)
    rank_level(s, below, alone)
    if cells_at(s, below.depth) < s.graph.n and not s.ended:
        match_cousins(s, below)
    return ints_extend(&s.pending, <int*>&below, LEVEL_INTS)


cdef int report_group(Search* s, Group* group) except -1 nogil:
    cdef const Node* path = <Node*>s.retired.data
    cdef int i
    for i in range(node_count(&s.retired)):
        if path[i].weight > 1:
            ints_push(&group.factors, path[i].weight)
        if path[i].twin >= 0:
            add_move(group, path[i].vertex, path[i].twin)
            add_move(group, path[i].twin, path[i].vertex)
            end_generator(group)
    add_group(group, &s.affine_group, NULL)
    return add_group(group, &s.group, NULL)


cdef int search_tree(
        const Graph* graph, const int* color, int* order, Group* group, Rival rival,
        void* rival_context, Arena* arenas, Control* control) except -1 nogil:
    """Write the canonical order for an equitable colouring, and add its group unless NULL.

    Returns false, with no result, if the rival ended the search. Takes two arenas per thread,
    of which the second is its scratch, and leaves them empty.
    """
    cdef Search s
    cdef Level level = Level(depth=0, begin=0, end=1)
    cdef int i
    search_init(&s, graph, color, arenas, control)
    s.best_order, s.rival, s.rival_context = order, rival, rival_context
    s.with_group = group != NULL
    control.stats.searches += 1
    if is_discrete(&s.worker.cursor.partition):
        judge_leaves(&s, level)
    else:
        descend(&s, level)
    while s.pending.size > 0 and not s.ended:
        s.pending.size -= LEVEL_INTS
        level = (<Level*>(s.pending.data + s.pending.size))[0]
        drop_nodes(&s, level.end)
        control.stats.depth = max(control.stats.depth, level.depth)
        if level.depth > 0 and cells_at(&s, level.depth) == graph.n:
            judge_leaves(&s, level)
        else:
            descend(&s, level)
    if group != NULL and not s.ended:
        drop_nodes(&s, 1)
        report_group(&s, group)
    for i in range(s.threads):
        arena_clear(&arenas[2 * i])
    return not s.ended
