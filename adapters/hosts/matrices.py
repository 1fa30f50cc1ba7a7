"""NumPy, SciPy and SymPy adjacency matrices.

A symmetric matrix is an undirected graph. Entries count edges if all are small whole numbers;
otherwise each entry that is not zero is one edge with that colour.
"""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from isokit.adapters.color_arguments import ColorSpec
from isokit.adapters.colors import Coloring
from isokit.adapters.graph import Graph
from isokit.adapters.hosts.native import assemble

# Entries count edges while their sum is at most the larger of these.
MOST_COUNTED = 1_000_000
MOST_COUNTED_PER_ENTRY = 8

Array = NDArray[Any]


def _entries(G: Any) -> tuple[Array, Array, Array]:
    """The rows, columns and values of the entries that are not zero, row by row."""
    if hasattr(G, "tocsr"):
        matrix = G.tocsr(copy=True)
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
        matrix = matrix.tocoo()
        return matrix.row, matrix.col, matrix.data
    if isinstance(G, np.ndarray):
        dense = np.asarray(G.filled(0) if isinstance(G, np.ma.MaskedArray) else G)
        if dense.dtype.kind not in "biufcO":
            raise TypeError(f"an adjacency matrix must hold numbers, not {dense.dtype}")
        rows, columns = np.nonzero(dense)
        return rows, columns, dense[rows, columns]
    entries = sorted(G.todok().items(), key=lambda entry: entry[0])
    places = np.array([place for place, _ in entries], dtype=np.intc).reshape(-1, 2)
    values = np.empty(len(entries), dtype=object)
    values[:] = [float(value) if value.is_Float else value for _, value in entries]
    return places[:, 0], places[:, 1], values


def _is_symmetric(rows: Array, columns: Array, values: Array) -> bool:
    mirrored = np.lexsort((rows, columns))
    if not (np.array_equal(rows, columns[mirrored]) and np.array_equal(columns, rows[mirrored])):
        return False
    if values.dtype.kind == "O":
        values = np.frombuffer(Coloring(values.tolist()).ranks, dtype=np.intc)
    return np.array_equal(values, values[mirrored], equal_nan=values.dtype.kind in "fc")


def _multiplicities(values: Array) -> Array | None:
    """The entries as numbers of edges, or None if they are colours."""
    limit = max(MOST_COUNTED, MOST_COUNTED_PER_ENTRY * len(values))
    if values.dtype.kind == "O":
        real = all(isinstance(x, numbers.Real) for x in values)
        if not (real and all(0 < x <= limit and x == int(x) for x in values)):
            return None
    elif np.any(values.imag):
        return None
    amounts = np.real(values).astype(np.float64)
    if np.all((amounts > 0) & (amounts == np.floor(amounts))) and amounts.sum() <= limit:
        return amounts.astype(np.intp)
    return None


def convert(
    G: Any, vertex_colors: ColorSpec, edge_colors: ColorSpec, directed: bool | None = None
) -> tuple[Graph, Sequence[Hashable]]:
    if len(G.shape) != 2 or G.shape[0] != G.shape[1]:
        raise ValueError(f"an adjacency matrix must be square, not of the shape {tuple(G.shape)}")
    rows, columns, values = _entries(G)
    if not directed:
        symmetric = _is_symmetric(rows, columns, values)
        if directed is False and not symmetric:
            raise ValueError("the matrix of an undirected graph must be symmetric")
        directed = not symmetric
    counts = _multiplicities(values)
    kept = np.arange(len(rows)) if directed else np.flatnonzero(rows <= columns)
    if counts is not None:
        kept = np.repeat(kept, counts[kept])
    elif edge_colors is None:
        edge_colors = values[kept]
    else:
        raise ValueError("this matrix's entries are its edge colours, so edge_colors must be None")
    ends = np.column_stack([rows[kept], columns[kept]]).astype(np.intc).tobytes()
    return assemble(range(G.shape[0]), ends, directed, vertex_colors, edge_colors)


def relabeled(G: Any, graph: Graph, order: bytes) -> Any:
    vertices = np.frombuffer(order, dtype=np.intc)
    if hasattr(G, "tocsr"):
        return G.tocsr(copy=True)[vertices][:, vertices].asformat(G.format)
    if isinstance(G, np.ndarray):
        return G[np.ix_(vertices, vertices)]
    return G.extract(vertices.tolist(), vertices.tolist())
