"""Random walks, and the table of their leaves."""

from isokit.core.base.bits cimport mix, pack, random_below
from isokit.core.base.control cimport spend
from isokit.core.base.memory cimport (
    ints_extend, ints_init, ints_push, take_unset, words_init, words_push)
from isokit.core.graphs.graph cimport Graph, degree, label_of
from isokit.core.refinement.partition cimport Partition, is_discrete, members
from isokit.core.refinement.refine cimport DIGEST, Trace, trace_of
from isokit.core.search.branching cimport Target, choose_target
from isokit.core.search.cursor cimport cursor_finish, cursor_step

cdef enum:
    MOST_STORED_VERTICES = 1 << 23
    SAMPLED_ARCS = 2048


cdef void paths_init(Paths* paths, Arena* arena) noexcept nogil:
    words_init(&paths.keys, arena)
    ints_init(&paths.ends, arena)
    ints_init(&paths.vertices, arena)


cdef int paths_add(Paths* paths, word key, const int* vertices, int count) except -1 nogil:
    words_push(&paths.keys, key)
    ints_extend(&paths.vertices, vertices, count)
    return ints_push(&paths.ends, <int>paths.vertices.size)


cdef void table_init(PathTable* table, Arena* arena) noexcept nogil:
    paths_init(&table.paths, arena)
    table.capacity = 0


cdef inline int* slot_of(const PathTable* table, word key) noexcept nogil:
    cdef int slot = mix(key) & (table.capacity - 1)
    while table.slots[slot] >= 0 and table.paths.keys.data[table.slots[slot]] != key:
        slot = (slot + 1) & (table.capacity - 1)
    return table.slots + slot


cdef void table_clear(PathTable* table) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(table.paths.keys.size - 1, -1, -1):
        slot_of(table, table.paths.keys.data[i])[0] = -1
    paths_clear(&table.paths)


cdef int table_find(const PathTable* table, word key) noexcept nogil:
    """The index of the path with that key, or -1."""
    return slot_of(table, key)[0] if table.capacity else -1


cdef int table_add(PathTable* table, word key, const int* vertices, int count) except -1 nogil:
    """Store a path under a new key, unless the table is full."""
    cdef int i, size = <int>table.paths.keys.size
    if table.paths.vertices.size > MOST_STORED_VERTICES:
        return 0
    if 2 * size >= table.capacity:
        table.capacity = max(64, 2 * table.capacity)
        table.slots = take_unset(table.paths.keys.arena, table.capacity)
        for i in range(size):
            slot_of(table, table.paths.keys.data[i])[0] = i
    slot_of(table, key)[0] = size
    return paths_add(&table.paths, key, vertices, count)


cdef int walk_to_leaf(Cursor* cursor, word* random, word* key, Control* control) except -1 nogil:
    """Go down at random. The key hashes the last trace and some rows of the relabelled graph."""
    cdef Partition* p = &cursor.partition
    cdef const Graph* g = cursor.graph
    cdef Trace trace = trace_of(DIGEST, NULL, 0)
    cdef Target target
    cdef int i, v, arc, stride = 1 + g.arcs // SAMPLED_ARCS
    while not is_discrete(p) and not cursor_finish(cursor, NULL, control):
        choose_target(cursor, &target, control)
        v = members(p, target.cell)[random_below(random, p.cells[target.cell].size)]
        trace.digest = 0
        cursor_step(cursor, v, &trace, control)
        control.stats.nodes += 1
    key[0] = trace.digest
    i = 0
    while i < g.n:
        v = p.order[i]
        for arc in range(g.start[v], g.start[v + 1]):
            key[0] += mix(pack(i, p.position[g.head[arc]]) * (2 * <word>label_of(g, arc) + 1))
        spend(control, 1 + degree(g, v))
        i += stride
    key[0] &= control.settings.hash_mask
    control.stats.random_walks += 1
    control.stats.leaves += 1
    return 0
