"""Edge lists from Python, checked and packed as native 32-bit integers."""

from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from isokit.core.graphs.source cimport ints_of

import operator


cdef int vertex_number(object vertex, int n, object edge) except -1:
    if type(vertex) is not int:
        try:
            vertex = operator.index(vertex)
        except TypeError:
            raise TypeError(f"edge {edge!r}: vertex {vertex!r} is not an integer") from None
    if not 0 <= vertex < n:
        valid = f"0 to {n - 1}" if n else "none"
        raise ValueError(f"edge {edge!r}: there is no vertex {vertex}; the vertices are {valid}")
    return vertex


def pack_edges(int n, edges):
    """The ends of an iterable of pairs of vertex numbers."""
    cdef tuple pairs = tuple(edges)
    cdef bytes packed = PyBytes_FromStringAndSize(NULL, 2 * len(pairs) * sizeof(int))
    cdef int* ends = <int*>ints_of(packed)
    cdef Py_ssize_t i
    for i in range(len(pairs)):
        edge = pairs[i]
        try:
            u, v = edge
        except (TypeError, ValueError):
            raise TypeError(f"edge {edge!r} is not a pair of vertices") from None
        ends[2 * i] = vertex_number(u, n, edge)
        ends[2 * i + 1] = vertex_number(v, n, edge)
        if i & 0xffff == 0xffff:
            PyErr_CheckSignals()
    return packed
