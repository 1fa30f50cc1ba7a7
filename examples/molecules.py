"""Remove duplicate molecules, however their atoms are numbered."""

import networkx as nx

import isokit


def molecule(name, atoms, bonds):
    """The heavy atoms by their elements, and the bonds as (atom, atom, order)."""
    G = nx.Graph(name=name)
    G.add_nodes_from((i, {"element": element}) for i, element in enumerate(atoms))
    G.add_weighted_edges_from(bonds, weight="order")
    return G


library = [
    molecule("ethanol", "CCO", [(0, 1, 1), (1, 2, 1)]),
    molecule("dimethyl ether", "COC", [(0, 1, 1), (1, 2, 1)]),
    molecule("ethyl alcohol", "OCC", [(0, 1, 1), (1, 2, 1)]),
    molecule("acetaldehyde", "CCO", [(0, 1, 1), (1, 2, 2)]),
]
colors = {"vertex_colors": "element", "edge_colors": "order"}

kept = [G.name for G in isokit.unique(library, **colors)]
print(kept)  # prints: ['ethanol', 'dimethyl ether', 'acetaldehyde']

# A certificate can be stored, and serves as the key of a database.
index = {isokit.certificate(G, **colors): G.name for G in library}
query = molecule("unknown", "OCC", [(2, 1, 1), (1, 0, 2)])
print(index[isokit.certificate(query, **colors)])  # prints: acetaldehyde
