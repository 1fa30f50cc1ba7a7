"""Counts of common neighbours between the cells of a node.

A block is the 0/1 matrix of the arcs with one label from a cell of columns to a cell of rows.
Comparing its rows in pairs sees intercalates in Latin squares and Pasch
configurations in Steiner systems. Comparing triples gives the profile of a Hadamard matrix
(Cooper, Milas and Wallis). Matchings are followed around their cycles, whose lengths refinement
cannot see.
"""

from isokit.core.base.bits cimport (
    LARGEST_INT, bit, get_bit, high_half, low_half, mix, pack, popcount, set_bit, words_for)
from isokit.core.base.control cimport spend
from isokit.core.base.memory cimport (
    Arena, take, take_bits, take_identity, take_ints, take_words)
from isokit.core.base.sorting cimport merge_sort, sort_words
from isokit.core.graphs.graph cimport Graph, degree, label_of
from isokit.core.graphs.matrix cimport transposed_tile
from isokit.core.groups.orbits cimport Orbits, add_point, find, orbits_init, unite
from isokit.core.refinement.partition cimport Partition, members
from libc.stdint cimport int64_t
from libc.string cimport memcpy

cdef enum:
    SMALLEST_CELL = 4
    SPARE_ROWS = 8
    MOST_BLOCKS = 256
    TILE_WORK = 100         # to transpose 64 by 64 bits


cdef struct Block:
    int row_cell
    int column_cell
    int label
    int rows
    int columns
    int column_sum
    int words
    word* bits
    int* kept_as            # each row's number once repeated rows are dropped, or NULL


# Where the values of rows go.
cdef struct Findings:
    word* value
    int* vertex_values      # or NULL


cdef int list_blocks(
        const Cursor* cursor, Block* blocks, Arena* arena, Control* control) except -1 nogil:
    """The blocks that are neither empty nor full, in an invariant order."""
    cdef const Partition* p = &cursor.partition
    cdef const Graph* g = cursor.graph
    cdef int smallest = 2 if control.settings.eager else SMALLEST_CELL
    cdef int cell, other, v, i, first, size, count = 0
    cdef word* keys
    for cell in range(p.count):
        if p.cells[cell].size < smallest:
            continue
        v = members(p, cell)[0]
        size = degree(g, v)
        keys = take_words(arena, 2 * <size_t>size)
        for i in range(size):
            keys[i] = pack(p.cell_of[g.head[g.start[v] + i]], label_of(g, g.start[v] + i))
        sort_words(keys, size, keys + size)
        spend(control, 8 * size)
        first = 0
        for i in range(1, size + 1):
            if i < size and keys[i] == keys[first]:
                continue
            other = high_half(keys[first])
            if smallest <= p.cells[other].size != i - first + (other == cell):
                blocks[count] = Block(
                    row_cell=other, column_cell=cell, label=low_half(keys[first]),
                    rows=p.cells[other].size, columns=p.cells[cell].size, column_sum=i - first,
                    words=words_for(p.cells[cell].size), bits=NULL, kept_as=NULL)
                count += 1
                if count == MOST_BLOCKS:
                    return count
            first = i
    return count


cdef int extract_by_tiles(const Cursor* cursor, Block* b, Control* control) except -1 nogil:
    cdef const int* row_vertices = members(&cursor.partition, b.row_cell)
    cdef const int* columns = members(&cursor.partition, b.column_cell)
    cdef int i, k, tiles = cursor.graph.words
    cdef word* band = take_words(control.scratch, 64 * <size_t>tiles)
    for k in range(b.words):
        for i in range(tiles):
            transposed_tile(
                cursor.graph, b.label, columns + 64 * k, b.columns - 64 * k, i, band + 64 * i)
        for i in range(b.rows):
            b.bits[<size_t>i * b.words + k] = band[row_vertices[i]]
        spend(control, TILE_WORK * tiles + b.rows // 2)
    return 0


cdef int extract(const Cursor* cursor, Block* b, Arena* arena, Control* control) except -1 nogil:
    cdef const Partition* p = &cursor.partition
    cdef const Graph* g = cursor.graph
    cdef int column, v, arc, start = p.cells[b.row_cell].start
    cdef unsigned int row
    # Arcs to other cells land in spare rows, which saves a branch.
    b.bits = take_bits(arena, <size_t>(b.rows + SPARE_ROWS) * b.words)
    cdef int64_t arcs = <int64_t>b.columns * degree(g, members(p, b.column_cell)[0])
    if g.rows != NULL and TILE_WORK * <int64_t>g.words * b.words < arcs:
        return extract_by_tiles(cursor, b, control)
    for column in range(b.columns):
        v = members(p, b.column_cell)[column]
        for arc in range(g.start[v], g.start[v + 1]):
            row = min(<unsigned int>(p.position[g.head[arc]] - start),
                      <unsigned int>(b.rows + (arc & (SPARE_ROWS - 1))))
            if label_of(g, arc) == b.label:
                set_bit(b.bits + <size_t>row * b.words, column)
        spend(control, degree(g, v))
    return 0


cdef inline word credit_by_distance(
        const word* row, const Block* b, int count, const word* weight, const word* marked,
        word* totals, int words, int simd) noexcept nogil:
    cdef const word* other = b.bits
    cdef word first = row[0], second = row[words > 1], marks = 0, term, total = 0
    cdef Py_ssize_t i, k, distance
    for i in range(count):
        distance = popcount(first ^ other[0], simd)
        if words > 1:
            distance += popcount(second ^ other[1], simd)
        for k in range(2, words):
            distance += popcount(row[k] ^ other[k], simd)
        if marked != NULL:
            marks = marks >> 1 if i & 63 else marked[i >> 6]
            distance = 2 * distance + (marks & 1)
        term = weight[distance]
        total += term
        totals[i] += term
        other += words
    return total


cdef inline word credit_rows(
        const word* row, const Block* b, int count, const word* weight, const word* marked,
        word* totals, int simd) noexcept nogil:
    """Add to the first `count` totals the weight of their rows' distances from `row`.

    Returns the sum of those weights. Unless `marked` is NULL, each distance has two weights, and
    a row's bit there picks one. Common cases pass constants, for loops without branches.
    """
    if simd and b.words == 1:
        return credit_by_distance(row, b, count, weight, marked, totals, 1, True)
    if simd and b.words == 2:
        return credit_by_distance(row, b, count, weight, marked, totals, 2, True)
    if simd and b.words == 3:
        return credit_by_distance(row, b, count, weight, marked, totals, 3, True)
    if simd:
        return credit_by_distance(row, b, count, weight, marked, totals, b.words, True)
    return credit_by_distance(row, b, count, weight, marked, totals, b.words, False)


cdef inline void note_vertex(Findings* findings, int v, word value) noexcept nogil:
    findings.value[0] += mix(value)
    if findings.vertex_values != NULL:
        findings.vertex_values[v] = mix(value + findings.vertex_values[v]) >> 33


cdef void note_rows(
        Findings* findings, const Partition* p, const Block* b, const word* totals) noexcept nogil:
    cdef int i
    findings.value[0] = mix(findings.value[0])
    for i in range(p.cells[b.row_cell].size):
        note_vertex(findings, members(p, b.row_cell)[i],
                    totals[b.kept_as[i] if b.kept_as != NULL else i])


cdef int pair_profile(
        const Block* b, bint symmetric, word* totals, Arena* arena,
        Control* control) except -1 nogil:
    """Hash the distances of row pairs, and within one cell also whether they are adjacent."""
    cdef word* weight = take_words(arena, 2 * <size_t>b.columns + 2)
    cdef word* adjacent = take_words(arena, b.words)
    cdef const word* row
    cdef int i, j, words = b.words, simd = control.settings.simd
    cdef bint square = b.row_cell == b.column_cell
    for i in range((b.columns + 1) << square):
        weight[i] = mix(i if square else 2 * i)
    for i in range(b.rows):
        row = b.bits + <size_t>i * words
        if square:
            memcpy(adjacent, row, words * sizeof(word))
            for j in range(0 if symmetric else i):
                adjacent[j >> 6] |= <word>get_bit(b.bits + <size_t>j * words, i) << (j & 63)
            totals[i] = credit_rows(row, b, i, weight, adjacent, totals, simd)
        else:
            totals[i] = credit_rows(row, b, i, weight, NULL, totals, simd)
        spend(control, <int64_t>i * (words + 1))
    return 0


cdef int compare_rows(void* context, int a, int b) noexcept nogil:
    cdef const Block* block = <Block*>context
    cdef const word* first = block.bits + <size_t>a * block.words
    cdef const word* second = block.bits + <size_t>b * block.words
    cdef int k
    for k in range(block.words):
        if first[k] != second[k]:
            return -1 if first[k] < second[k] else 1
    return 0


cdef int drop_repeated_rows(Block* b, Arena* arena) except -1 nogil:
    """Keep one of each set of rows that are equal or complementary."""
    cdef int* order = take_identity(arena, b.rows)
    cdef word* kept = take_words(arena, <size_t>b.rows * b.words)
    cdef word* row
    cdef int i, k, count = 0
    b.kept_as = take_ints(arena, b.rows)
    for i in range(b.rows):
        row = b.bits + <size_t>i * b.words
        if row[0] & 1:
            for k in range(b.words):
                row[k] = ~row[k]
            if b.columns % 64:
                row[b.words - 1] &= bit(b.columns) - 1
    merge_sort(order, b.rows, take_ints(arena, b.rows), compare_rows, b)
    for i in range(b.rows):
        if i == 0 or compare_rows(b, order[i - 1], order[i]):
            memcpy(kept + <size_t>count * b.words, b.bits + <size_t>order[i] * b.words,
                   b.words * sizeof(word))
            count += 1
        b.kept_as[order[i]] = count - 1
    b.bits, b.rows = kept, count
    return 0


cdef int triple_profile(
        const Block* b, word* totals, Arena* arena, Control* control) except -1 nogil:
    """Hash the absolute inner products of row triples; false if they are all equal."""
    cdef int words = b.words, simd = control.settings.simd, rows = b.rows
    cdef word* weight = take_words(arena, b.columns + 1)
    cdef word* product = take_words(arena, words)
    cdef const word* bits = b.bits
    cdef word total, overall = 0, triples = 0
    cdef int i, j, k
    for i in range(b.columns + 1):
        weight[i] = mix(min(i, b.columns - i))
    for i in range(2, rows):
        for j in range(1, i):
            for k in range(words):
                product[k] = bits[<size_t>i * words + k] ^ bits[<size_t>j * words + k]
            total = credit_rows(product, b, j, weight, NULL, totals, simd)
            totals[i] += total
            totals[j] += total
            overall += total
            triples += j
        spend(control, <int64_t>i * i * (words + 1) // 6)
    for i in range(b.columns // 2 + 1):
        if overall == triples * weight[i]:
            return False
    return True


cdef int chain_profile(
        const Cursor* cursor, const Block* blocks, int count, Findings* findings, Arena* arena,
        Control* control) except -1 nogil:
    """Hash the sizes of the components that blocks of degree at most two make together."""
    cdef const Partition* p = &cursor.partition
    cdef const Graph* g = cursor.graph
    cdef const Block* b
    cdef Orbits chains
    cdef int i, column, v, w, arc
    chains.points = NULL
    for i in range(count):
        b = &blocks[i]
        if b.column_sum > 2 or <int64_t>b.column_sum * b.columns > 2 * <int64_t>b.rows:
            continue
        if chains.points == NULL:
            orbits_init(&chains, g.n, arena)
        for column in range(b.columns):
            v = members(p, b.column_cell)[column]
            add_point(&chains, v)
            for arc in range(g.start[v], g.start[v + 1]):
                w = g.head[arc]
                if p.cell_of[w] == b.row_cell and label_of(g, arc) == b.label:
                    add_point(&chains, w)
                    unite(&chains, v, w)
            spend(control, degree(g, v))
    for i in range(chains.count if chains.points != NULL else 0):
        v = chains.points[i]
        note_vertex(findings, v, pack(p.cell_of[v], chains.size[find(&chains, v)]))
    return 0


cdef inline int64_t capped(int64_t cost) noexcept nogil:
    return min(cost, <int64_t>LARGEST_INT)


cdef int profile_invariant(
        const Cursor* cursor, Profile profile, word* value, int* vertex_values,
        Control* control) except -1 nogil:
    """Hash the blocks that fit the budget, cheapest first. The caller releases the scratch."""
    cdef const Graph* g = cursor.graph
    cdef Arena* arena = control.scratch
    cdef Block* blocks = <Block*>take(arena, MOST_BLOCKS * sizeof(Block))
    cdef word* order = take_words(arena, 2 * MOST_BLOCKS)
    cdef int i, count = list_blocks(cursor, blocks, arena, control)
    cdef int64_t size = <int64_t>g.n + g.arcs + (1000 if control.settings.eager else 0)
    cdef int64_t cost, spent = 0
    cdef Findings findings = Findings(value=value, vertex_values=vertex_values)
    cdef word* totals
    cdef Block* b
    if profile == CHEAP_PAIRS:
        chain_profile(cursor, blocks, count, &findings, arena, control)
    for i in range(count):
        b = &blocks[i]
        cost = b.columns if profile == TRIPLES else (
            <int64_t>b.columns * degree(g, members(&cursor.partition, b.column_cell)[0])
            + capped(<int64_t>b.rows * b.rows // 2) * (b.words + 2))
        order[i] = pack(<int>capped(cost), i)
    sort_words(order, count, order + count)
    for i in range(count):
        b = &blocks[low_half(order[i])]
        if profile != TRIPLES:
            spent += high_half(order[i])
            if spent >= capped(size // 2 if profile == CHEAP_PAIRS else 8 * size):
                break
            if profile == CHEAP_PAIRS or spent >= size // 2:
                extract(cursor, b, arena, control)
                totals = take_bits(arena, b.rows)
                pair_profile(b, g.label == NULL, totals, arena, control)
                note_rows(&findings, &cursor.partition, b, totals)
        elif b.rows <= 4 * <int64_t>b.column_sum <= 3 * <int64_t>b.rows:
            extract(cursor, b, arena, control)
            drop_repeated_rows(b, arena)
            spent += capped(capped(<int64_t>b.rows * b.rows) * b.rows) * b.words
            if spent >= capped(g.n * size):
                break
            totals = take_bits(arena, b.rows)
            if triple_profile(b, totals, arena, control):
                note_rows(&findings, &cursor.partition, b, totals)
                break
    return 0
