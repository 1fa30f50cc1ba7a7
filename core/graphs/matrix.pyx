"""The relabelled adjacency matrix of a simple graph."""

from isokit.core.base.bits cimport set_bit
from isokit.core.base.control cimport spend
from isokit.core.base.memory cimport take_bits, take_ints
from isokit.core.graphs.graph cimport degree, row_of
from libc.stdint cimport int64_t


cdef inline void transpose(word* block) noexcept nogil:
    """Transpose 64 by 64 bits by swapping ever smaller corners."""
    cdef word swapped, mask = 0x00000000ffffffffULL
    cdef int first, i, width = 32
    while width:
        first = 0
        while first < 64:
            for i in range(first, first + width):
                swapped = ((block[i] >> width) ^ block[i + width]) & mask
                block[i] ^= swapped << width
                block[i + width] ^= swapped
            first += 2 * width
        width >>= 1
        mask ^= mask << width


cdef int permute_by_blocks(
        const Graph* g, const int* order, const int* position, word* matrix,
        Control* control) except -1 nogil:
    """Permute the rows, transpose, and permute the rows again: the matrix is symmetric."""
    cdef word[64] block
    cdef int band, column, i, height
    for band in range(g.words):
        height = min(64, g.n - 64 * band)
        for column in range(g.words):
            for i in range(height):
                block[i] = row_of(g, 0, order[64 * band + i])[column]
            for i in range(height, 64):
                block[i] = 0
            transpose(block)
            for i in range(min(64, g.n - 64 * column)):
                matrix[<size_t>position[64 * column + i] * g.words + band] = block[i]
        spend(control, 256 * g.words)
    return 0


cdef word* relabeled_rows(
        const Graph* graph, const int* order, Arena* arena, Control* control) except NULL nogil:
    """The bit rows of the graph in which order[i] is i."""
    cdef const Graph* g = graph
    cdef word* matrix = take_bits(arena, <size_t>g.n * g.words)
    cdef int* position = take_ints(arena, g.n)
    cdef int i, arc
    for i in range(g.n):
        position[order[i]] = i
    if g.rows != NULL and g.arcs > 256 * <int64_t>g.words * g.words:
        permute_by_blocks(g, order, position, matrix, control)
        return matrix
    for i in range(g.n):
        for arc in range(g.start[order[i]], g.start[order[i] + 1]):
            set_bit(matrix + <size_t>i * g.words, position[g.head[arc]])
        spend(control, 1 + 2 * degree(g, order[i]))
    return matrix
