"""A compiled walk over NetworkX's adjacency dictionaries, in the order of ``G.edges``."""

from isokit.core.base.control cimport spend
from isokit.core.base.memory cimport Ints, ints_init, ints_push
from isokit.core.graphs.source cimport bytes_of
from isokit.core.options cimport Options, Workspace, new_workspace


cdef bint is_range(list names) noexcept:
    cdef Py_ssize_t i
    for i in range(len(names)):
        if type(names[i]) is not int or names[i] != i:
            return False
    return True


def walk_adjacency(adjacency, bint directed, bint multigraph, list data=None):
    """Returns the nodes and the ends of the edges; appends each edge's attributes to `data`."""
    cdef dict rows = adjacency if type(adjacency) is dict else dict(adjacency.items())
    cdef list names = list(rows)
    cdef dict row, index = None
    cdef Workspace workspace = new_workspace(Options(), False)
    cdef int u = 0, v
    cdef Py_ssize_t _copy
    cdef Ints ends
    ints_init(&ends, &workspace.solver.frames)
    if not is_range(names):
        index = {name: number for number, name in enumerate(names)}
    for neighbors in rows.values():
        row = neighbors if type(neighbors) is dict else dict(neighbors.items())
        for neighbor, attributes in row.items():
            if index is None and type(neighbor) is int:
                v = neighbor
            else:
                if index is None:   # a neighbour such as 1.0, which is the node 1
                    index = {name: name for name in names}
                v = index[neighbor]
            if v < u and not directed:
                continue
            for _copy in range(len(attributes) if multigraph else 1):
                ints_push(&ends, u)
                ints_push(&ends, v)
            if data is not None:
                if multigraph:
                    data.extend(attributes.values())
                else:
                    data.append(attributes)
        spend(&workspace.solver.control, 64 * (1 + len(row)))
        u += 1
    return names, bytes_of(ends.data, ends.size)
