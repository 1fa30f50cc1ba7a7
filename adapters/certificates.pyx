"""The bytes of a certificate, as docs/certificates.md specifies them."""

from isokit.core.base.bits cimport bit, word
from isokit.core.base.control cimport spend
from isokit.core.base.memory cimport (
    Ints, Mark, arena_free, empty_arena, ints_init, ints_push, mark, release, take, take_ints,
    text_bytes, text_extend, text_init, text_room)
from isokit.core.batch cimport Crew
from isokit.core.graphs.matrix cimport relabeled_rows
from isokit.core.graphs.source cimport (
    MOST_EDGES, MOST_VERTICES, CompiledGraph, EdgeRows, bytes_of, ints_of, sort_edges)
from isokit.core.options cimport Options, Workspace, new_workspace, workspace_for
from isokit.core.solver cimport Solver, solve, solver_reset
from libc.stdint cimport int64_t

cdef enum:
    CURRENT_SCHEME = 1
    DIRECTED = 1
    VERTEX_COLORS = 2
    EDGE_COLORS = 4
    MATRIX = 8
    LONGEST_NUMBER = 5      # bytes

SCHEME = CURRENT_SCHEME


cdef inline unsigned char* put_number(unsigned char* out, unsigned int value) noexcept nogil:
    while value >= 128:
        out[0] = value | 128
        out += 1
        value >>= 7
    out[0] = value
    return out + 1


cdef inline int64_t pairs_of(int n) noexcept nogil:
    return <int64_t>n * (n - 1) // 2


cdef inline unsigned char* put_bytes(unsigned char* out, word bits, int count) noexcept nogil:
    cdef int i
    for i in range(count):
        out[i] = bits >> (8 * i)
    return out + count


cdef int write_matrix(
        Text* text, const Source* s, const int* order, Arena* scratch,
        Control* control) except -1 nogil:
    cdef const word* matrix = relabeled_rows(&s.graph, order, scratch, control)
    cdef unsigned char* out = text_room(text, pairs_of(s.n) // 8 + 1)
    cdef word bits, waiting = 0
    cdef int v, k, count, filled = 0
    for v in range(s.n):
        for k in range((v + 63) >> 6):
            bits, count = matrix[<size_t>v * s.graph.words + k], min(64, v - 64 * k)
            if count < 64:
                bits &= bit(count) - 1
            waiting |= bits << filled
            if filled + count >= 64:
                out = put_bytes(out, waiting, 8)
                waiting = bits >> (64 - filled) if filled else 0
            filled = (filled + count) & 63
        spend(control, v >> 4)
    text.size = put_bytes(out, waiting, (filled + 7) // 8) - text.data
    return 0


cdef int write_rows(
        Text* text, const Source* s, const int* order, Arena* scratch,
        Control* control) except -1 nogil:
    cdef EdgeRows rows
    cdef int v, e, previous
    sort_edges(&rows, s, order, scratch, control)
    cdef unsigned char* out = text_room(
        text, LONGEST_NUMBER * (s.n + <int64_t>s.m * (1 if rows.color == NULL else 2)))
    for v in range(s.n):
        out = put_number(out, rows.start[v + 1] - rows.start[v])
        previous = 0
        for e in range(rows.start[v], rows.start[v + 1]):
            out = put_number(out, rows.head[e] - previous)
            previous = rows.head[e]
            if rows.color != NULL:
                out = put_number(out, rows.color[e])
        spend(control, 1 + 2 * (rows.start[v + 1] - rows.start[v]))
    text.size = out - text.data
    return 0


cdef int write_certificate(
        Text* text, const Source* source, const int* order, const char* palettes,
        Py_ssize_t palettes_size, Arena* scratch, Control* control) except -1 nogil:
    """Append the graph in a canonical order. The text must not live in the scratch arena."""
    cdef const Source* s = source
    cdef bint matrix = s.simple and pairs_of(s.n) <= 12 * (<int64_t>s.n + s.m)
    cdef unsigned char* out = text_room(text, 2 + LONGEST_NUMBER)
    cdef Mark before = mark(scratch)
    out[0] = CURRENT_SCHEME
    out[1] = (DIRECTED * s.directed + VERTEX_COLORS * (s.vertex_color != NULL)
              + EDGE_COLORS * (s.edge_color != NULL) + MATRIX * matrix)
    text.size = put_number(out + 2, s.n) - text.data
    text_extend(text, palettes, palettes_size)
    if matrix:
        write_matrix(text, s, order, scratch, control)
    else:
        write_rows(text, s, order, scratch, control)
    release(scratch, before)
    return 0


def encode(CompiledGraph graph not None, bytes order not None, bytes palettes not None,
           Options options not None):
    """The certificate, from a canonical order and the encoded palettes."""
    cdef Workspace workspace = new_workspace(options, False)
    cdef const int* vertices = ints_of(order)
    cdef const char* header = palettes
    cdef Py_ssize_t header_size = len(palettes)
    cdef Text text
    text_init(&text, &workspace.solver.results)
    with nogil:
        write_certificate(&text, &graph.source, vertices, header, header_size,
                          &workspace.solver.frames, &workspace.solver.control)
    return text_bytes(&text)


cdef struct Item:
    const Source* source
    const char* palettes
    Py_ssize_t palettes_size


cdef int certify(void* items, int index, Solver* solver, Text* text) except -1 nogil:
    cdef const Item* item = <Item*>items + index
    cdef Mark before = mark(&solver.frames)
    cdef int* order = take_ints(&solver.frames, item.source.n)
    solver_reset(solver, False)
    solve(solver, &item.source.graph, item.source.color, order, False)
    write_certificate(text, item.source, order, item.palettes, item.palettes_size,
                      &solver.frames, &solver.control)
    release(&solver.frames, before)
    return 0


cdef inline Item item_of(CompiledGraph graph, bytes palettes):
    return Item(source=&graph.source, palettes=palettes, palettes_size=len(palettes))


def certificate(CompiledGraph graph not None, bytes palettes not None, Options options not None):
    """Label and encode in one call."""
    cdef Workspace workspace = workspace_for(graph.source.n, options)
    cdef Item item = item_of(graph, palettes)
    cdef Arena output = empty_arena()
    cdef Text text
    text_init(&text, &output)
    try:
        with nogil:
            certify(&item, 0, &workspace.solver, &text)
        return text_bytes(&text)
    finally:
        arena_free(&output)


def certificates(Crew crew not None, list graphs not None):
    """The certificate of each (compiled graph, encoded palettes)."""
    cdef int i, count = len(graphs)
    crew.prepare(count)
    cdef Item* items = <Item*>take(&crew.arena, count * sizeof(Item))
    for i in range(count):
        items[i] = item_of(<CompiledGraph?>graphs[i][0], <bytes?>graphs[i][1])
    crew.run(certify, items)
    return [(<const char*>crew.outputs[i].data)[:crew.outputs[i].size] for i in range(count)]


cdef class Reader:
    """Takes numbers and strings from the front of a certificate, checking each."""

    cdef bytes data
    cdef const unsigned char* next
    cdef readonly Py_ssize_t left

    def __cinit__(self, bytes data not None):
        self.data, self.next, self.left = data, data, len(data)

    cpdef bytes take(self, Py_ssize_t count):
        if count > self.left:
            raise ValueError("it ends too early")
        self.next += count
        self.left -= count
        return (<const char*>self.next - count)[:count]

    cpdef int number(self, int bound=0x7fffffff) except -1:
        """A number that is at most the bound."""
        cdef int64_t value = 0
        cdef int i
        for i in range(min(LONGEST_NUMBER, self.left)):
            value |= <int64_t>(self.next[i] & 127) << (7 * i)
            if self.next[i] < 128:
                if value > bound:
                    raise ValueError(f"the number {value} is out of range")
                self.next += i + 1
                self.left -= i + 1
                return <int>value
        raise ValueError("it ends too early" if self.left < LONGEST_NUMBER else "a number is too long")

    def header(self):
        """Returns (n, directed, has vertex colours, has edge colours, is a matrix)."""
        scheme = self.number()
        if not 1 <= scheme <= CURRENT_SCHEME:
            raise ValueError(
                f"its scheme is {scheme}, and this version of isokit reads 1 to {SCHEME}")
        flags = self.number(2 * MATRIX - 1)
        if flags & MATRIX and flags & (DIRECTED | EDGE_COLORS):
            raise ValueError("its flags contradict each other")
        n = self.number(MOST_VERTICES)
        if self.left < (pairs_of(n) // 8 if flags & MATRIX else n):
            raise ValueError("it ends too early")
        return (n, bool(flags & DIRECTED), bool(flags & VERTEX_COLORS),
                bool(flags & EDGE_COLORS), bool(flags & MATRIX))

    def matrix(self, int n):
        """The ends of the edges."""
        cdef Workspace workspace = new_workspace(Options(), False)
        cdef bytes data = self.take((pairs_of(n) + 7) // 8)
        cdef const unsigned char* bits = data
        cdef int64_t pair = 0
        cdef int u, v
        cdef Ints ends
        ints_init(&ends, &workspace.solver.frames)
        for v in range(n):
            for u in range(v):
                if (bits[pair >> 3] >> (pair & 7)) & 1:
                    ints_push(&ends, u)
                    ints_push(&ends, v)
                pair += 1
            spend(&workspace.solver.control, v)
        return bytes_of(ends.data, ends.size)

    def rows(self, int n, bint directed, int edge_colors):
        """The ends of the edges, and their ranks if there are colours."""
        cdef Workspace workspace = new_workspace(Options(), False)
        cdef int u, v, _e
        cdef Ints ends, ranks
        ints_init(&ends, &workspace.solver.frames)
        ints_init(&ranks, &workspace.solver.frames)
        for v in range(n):
            u = 0
            for _e in range(self.number(MOST_EDGES)):
                u += self.number((n - 1 if directed else v) - u)
                ints_push(&ends, v if directed else u)
                ints_push(&ends, u if directed else v)
                if edge_colors:
                    ints_push(&ranks, self.number(edge_colors - 1))
                spend(&workspace.solver.control, 8)
        return (bytes_of(ends.data, ends.size),
                bytes_of(ranks.data, ranks.size) if edge_colors else None)
