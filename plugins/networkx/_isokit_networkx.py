"""What NetworkX asks about the isokit backend on every import.

This is installed outside the package, so that asking loads nothing else.
"""

FUNCTIONS = (
    "is_isomorphic",
    "rooted_tree_isomorphism",
    "tree_isomorphism",
    "vf2pp_all_isomorphisms",
    "vf2pp_is_isomorphic",
    "vf2pp_isomorphism",
    "weisfeiler_lehman_graph_hash",
    "weisfeiler_lehman_subgraph_hashes",
)


def backend_info() -> dict[str, object]:
    return {
        "backend_name": "isokit",
        "project": "isokit",
        "package": "isokit",
        "short_summary": "Exact, fast graph isomorphism.",
        "functions": {name: {} for name in FUNCTIONS},
    }
