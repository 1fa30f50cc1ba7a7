"""Random Schreier generators along a path (after Sims, and Seress's product replacement)."""

from isokit.core.base.bits cimport random_below
from isokit.core.base.control cimport spend
from isokit.core.base.memory cimport (
    copy_ints, ints_extend, ints_init, ints_push, take_ints, take_unset)
from isokit.core.groups.generators cimport first_move
from isokit.core.groups.orbits cimport add_point, has_point, unite
from libc.string cimport memset

cdef enum:
    POOL_BUDGET = 1 << 24   # integers in all pools
    MIXING_STEPS = 16
    LONGEST_WORD = 24       # in a Schreier tree


cdef void stabilizers_init(
        Stabilizers* chain, const Group* group, int n, word seed, Arena* arena) noexcept nogil:
    memset(chain, 0, sizeof(Stabilizers))
    chain.n = n
    chain.pools = max(2, min(<int>MOST_POOLS, POOL_BUDGET // POOL_SIZE // n))
    chain.group = group
    chain.random = seed
    chain.arena = arena
    ints_init(&chain.path, arena)
    ints_init(&chain.sparse, arena)
    ints_init(&chain.fixed_depth, arena)


cdef int* next_element(Stabilizers* chain, Pool* pool) except NULL nogil:
    """Storage for the element after the pool's last."""
    if pool.element[pool.size] == NULL:
        pool.element[pool.size] = take_ints(chain.arena, chain.n)
    return pool.element[pool.size]


cdef int append(Stabilizers* chain, Pool* pool, const int* permutation) except -1 nogil:
    copy_ints(next_element(chain, pool), permutation, chain.n)
    pool.size += 1
    return 0


cdef inline void multiply(int* first, const int* then, int n) noexcept nogil:
    cdef int v
    for v in range(n):
        first[v] = then[first[v]]


cdef bint is_identity(const int* permutation, int n) noexcept nogil:
    cdef int v
    for v in range(n):
        if permutation[v] != v:
            return False
    return True


cdef int stabilizers_assign(Stabilizers* target, const Stabilizers* source) except -1 nogil:
    """Copy depth zero."""
    cdef int i
    target.depth = target.path.size = target.sparse.size = target.fixed_depth.size = 0
    ints_extend(&target.sparse, source.sparse.data, source.sparse.size)
    for i in range(source.sparse.size):
        ints_push(&target.fixed_depth, 0)
    target.pool[0].size = 0
    target.pool[0].mixed = source.pool[0].mixed
    for i in range(source.pool[0].size):
        append(target, &target.pool[0], source.pool[0].element[i])
    return 0


cdef bint moves_vertex(const Group* group, int generator, int v) noexcept nogil:
    cdef int i
    for i in range(first_move(group, generator), group.ends.data[generator], 2):
        if group.moves.data[i] == v:
            return True
    return False


cdef int stabilizers_add(Stabilizers* chain, int generator, Control* control) except -1 nogil:
    """Take in a new generator, which must belong to depth zero."""
    cdef const Group* group = chain.group
    cdef int first = first_move(group, generator), end = group.ends.data[generator]
    cdef int i, depth, fixed = 0
    cdef Pool* pool
    while fixed < chain.depth and not moves_vertex(group, generator, chain.path.data[fixed]):
        fixed += 1
    if is_sparse((end - first) // 2, chain.n):
        ints_push(&chain.sparse, generator)
        return ints_push(&chain.fixed_depth, fixed)
    if chain.product == NULL:
        chain.product = take_ints(chain.arena, chain.n)
    for i in range(chain.n):
        chain.product[i] = i
    for i in range(first, end, 2):
        chain.product[group.moves.data[i]] = group.moves.data[i + 1]
    for depth in range(min(fixed + 1, chain.pools)):
        pool = &chain.pool[depth]
        pool.mixed = False
        if pool.size < POOL_SIZE:
            append(chain, pool, chain.product)
        else:
            multiply(pool.element[random_below(&chain.random, POOL_SIZE)], chain.product, chain.n)
        spend(control, chain.n)
    return 0


cdef int mix_pool(Stabilizers* chain, Pool* pool, Control* control) except -1 nogil:
    """Fill the pool, and replace elements by products. The group stays the same."""
    cdef int i, other, last = pool.size - 1, originals = pool.size
    while pool.size < min(<int>POOL_SIZE, 3 * originals + 1):
        append(chain, pool, pool.element[pool.size % originals])
    for i in range(MIXING_STEPS):
        other = (last + 1 + random_below(&chain.random, pool.size - 1)) % pool.size
        multiply(pool.element[other], pool.element[last], chain.n)
        last = other
        spend(control, chain.n // 2)
    pool.mixed = True
    return 0


cdef int grow_schreier_tree(Stabilizers* chain, const Pool* pool, int root) noexcept nogil:
    """Set via[w] to an element that takes w towards the root; returns the orbit's size."""
    cdef int i, w, done = 0, size = 1
    chain.queue[0] = root
    chain.via[root] = 0
    while done < size:
        for i in range(pool.size):
            w = chain.inverse[i][chain.queue[done]]
            if chain.via[w] < 0:
                chain.via[w] = i
                chain.queue[size] = w
                size += 1
        done += 1
    return size


cdef int derive_pool(
        Stabilizers* chain, Pool* pool, Pool* below, int v, Control* control) except -1 nogil:
    """Fill the pool below with random elements that fix v."""
    cdef int i, w, length, orbit, trivial = 0, n = chain.n
    cdef int* element
    if not pool.mixed:
        mix_pool(chain, pool, control)
    if chain.via == NULL:
        chain.via = take_unset(chain.arena, n)
        chain.queue = take_ints(chain.arena, n)
    if chain.product == NULL:
        chain.product = take_ints(chain.arena, n)
    for i in range(pool.size):
        if chain.inverse[i] == NULL:
            chain.inverse[i] = take_ints(chain.arena, n)
        for w in range(n):
            chain.inverse[i][pool.element[i][w]] = w
        spend(control, n // 2)
    orbit = grow_schreier_tree(chain, pool, v)
    # A walk through the group, each of whose stops is brought back to the stabiliser.
    copy_ints(chain.product, pool.element[random_below(&chain.random, pool.size)], n)
    for i in range(POOL_SIZE):
        multiply(chain.product, pool.element[i % pool.size], n)
        element = next_element(chain, below)
        copy_ints(element, chain.product, n)
        length = 0
        while element[v] != v and length < LONGEST_WORD:
            multiply(element, pool.element[chain.via[element[v]]], n)
            length += 1
        spend(control, <long long>n * (length + 2) // 2)
        if element[v] == v and not is_identity(element, n):
            below.size += 1
        else:
            trivial += 1
            if below.size == 0 and trivial == POOL_SIZE // 2 + 1:
                break
    below.mixed = True
    for i in range(orbit):
        chain.via[chain.queue[i]] = -1
    return 0


cdef int descend(Stabilizers* chain, int v, bint derive, Control* control) except -1 nogil:
    cdef int i, generator, depth = chain.depth
    cdef Pool* pool
    cdef Pool* below
    for i in range(chain.sparse.size):
        if chain.fixed_depth.data[i] >= depth:
            generator = chain.sparse.data[i]
            chain.fixed_depth.data[i] = depth + (not moves_vertex(chain.group, generator, v))
            spend(control, (
                chain.group.ends.data[generator] - first_move(chain.group, generator)) // 4)
    chain.path.size = depth
    ints_push(&chain.path, v)
    chain.depth = depth + 1
    if chain.depth >= chain.pools:
        return 0
    pool, below = &chain.pool[depth], &chain.pool[depth + 1]
    below.size = 0
    below.mixed = pool.mixed
    for i in range(pool.size):
        if pool.element[i][v] == v:
            append(chain, below, pool.element[i])
    if derive and below.size < pool.size:
        below.size = 0
        derive_pool(chain, pool, below, v, control)
    return 0


cdef int stabilizers_go(
        Stabilizers* chain, const int* path, int depth, bint derive,
        Control* control) except -1 nogil:
    """Move to the end of a path. Without `derive`, only known elements are passed down."""
    cdef int common = 0
    while common < min(depth, chain.depth) and chain.path.data[common] == path[common]:
        common += 1
    chain.depth = common
    while chain.depth < depth:
        descend(chain, path[chain.depth], derive, control)
    return 0


cdef void stabilizers_reroot(Stabilizers* chain) noexcept nogil:
    """Make the current depth the new depth zero."""
    cdef int i, kept = 0
    for i in range(chain.sparse.size):
        if chain.fixed_depth.data[i] >= chain.depth:
            chain.sparse.data[kept] = chain.sparse.data[i]
            chain.fixed_depth.data[kept] = 0
            kept += 1
    chain.sparse.size = chain.fixed_depth.size = kept
    if chain.depth < chain.pools:
        chain.pool[0], chain.pool[chain.depth] = chain.pool[chain.depth], chain.pool[0]
    else:
        chain.pool[0].size = 0
    chain.depth = 0


cdef int join_orbits(const Stabilizers* chain, Orbits* orbits, Control* control) except -1 nogil:
    """Unite points that the current stabiliser joins. Adds the images of the points."""
    cdef const Group* group = chain.group
    cdef const int* moves = group.moves.data
    cdef const Pool* pool
    cdef int i, j, v, w, generator, done = 0
    if chain.depth < chain.pools and chain.pool[chain.depth].size > 0:
        pool = &chain.pool[chain.depth]
        # Stops early once all the points are known to be one orbit.
        while done < orbits.count:
            v = orbits.points[done]
            done += 1
            for i in range(pool.size):
                w = pool.element[i][v]
                add_point(orbits, w)
                w = unite(orbits, v, w)
            spend(control, 4 * pool.size)
            if orbits.size[w] == orbits.count:
                return 0
    for i in range(chain.sparse.size):
        if chain.fixed_depth.data[i] >= chain.depth:
            generator = chain.sparse.data[i]
            for j in range(first_move(group, generator), group.ends.data[generator], 2):
                if has_point(orbits, moves[j]) and has_point(orbits, moves[j + 1]):
                    unite(orbits, moves[j], moves[j + 1])
            spend(control, (group.ends.data[generator] - first_move(group, generator)) // 2)
    return 0
