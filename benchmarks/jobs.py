"""isokit against itself: the other jobs and the branching rules. In milliseconds."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

import isokit
from isokit import Graph

import measuring
from measuring import milliseconds, steadiest, timed

Job = Callable[[Graph, Graph], object]

JOBS: dict[str, Job] = {
    "Canonical form": lambda G, H: isokit.canonical_form(G, threads=1).certificate,
    "Group": lambda G, H: isokit.automorphism_group(G, threads=1).order,
    "Isomorphism": lambda G, H: isokit.find_isomorphism(G, H, threads=1),
}
RULE_LIMIT = 3.0


def compare_jobs(name: str, graph: Graph) -> None:
    copies = [measuring.relabeled(graph, seed) for seed in range(measuring.SEEDS + 1)]
    times: dict[str, list[float]] = {title: [] for title in JOBS}
    for pair in zip(copies, copies[1:], strict=False):  # noqa: RUF007
        for title, job in JOBS.items():
            times[title].append(steadiest(partial(timed, partial(job, *pair))))
    measuring.print_row(name, *(milliseconds(measuring.median(own)) for own in times.values()))


def search_by_rule(graph: Graph, rule: str) -> str:
    def search() -> isokit.AutomorphismGroup:
        return isokit.automorphism_group(graph, threads=1, timeout=RULE_LIMIT, branching=rule)

    try:
        nodes = search().stats.nodes
        return f"{milliseconds(steadiest(partial(timed, search)))} ({nodes:,})"
    except TimeoutError:
        return "-"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="?", type=Path, help="default: generate a set")
    parser.add_argument("--only", nargs="+", default=[], help="parts of the graphs' names")
    parser.add_argument("--rules", action="store_true", help="compare the branching rules")
    arguments = parser.parse_args()
    titles = isokit.BRANCHING_RULES if arguments.rules else JOBS
    measuring.print_heading("Graph", *titles)
    for name, graph in measuring.load_graphs(arguments.graphs, arguments.only):
        if arguments.rules:
            copy = measuring.relabeled(graph, 0)
            measuring.print_row(name, *(search_by_rule(copy, rule) for rule in titles))
        else:
            compare_jobs(name, graph)


if __name__ == "__main__":
    main()
