"""Canonical labelling of single graphs, against nauty, Traces and bliss in the same run.

Each graph is relabelled with three seeds, and the median time is reported in milliseconds.
Reading and conversion are left out on all sides. isokit's time includes the certificate.
"""

from __future__ import annotations

import argparse
import json
import statistics
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import isokit

import measuring
import peers
from measuring import Run, isolated, milliseconds, steadiest, timed

OWN_LIMIT = 60.0
NEGLIGIBLE = 0.001  # seconds of difference


def prepare_isokit(graph: isokit.Graph) -> Run:
    return lambda: timed(lambda: isokit.canonical_form(graph, threads=1).certificate)


def time_solver(prepare: Callable[[isokit.Graph], Run], graph: isokit.Graph, limit: float) -> float:
    return steadiest(prepare(graph), limit)


def measure(graph: isokit.Graph, limit: float, hopeless: list[str]) -> dict[str, Any]:
    """The solvers take turns on each relabelling. One that times out is not tried again."""
    solvers = {"isokit": prepare_isokit, **peers.PEERS}
    times: dict[str, list[float | None]] = {name: [] for name in solvers}
    peak = 0.0
    for seed in range(measuring.SEEDS):
        copy = measuring.relabeled(graph, seed)
        for name, solver in solvers.items():
            seconds = None
            if None not in times[name] and name not in hopeless:
                own_limit = OWN_LIMIT if name == "isokit" else limit
                seconds, megabytes = isolated(partial(time_solver, solver, copy, own_limit))
                peak = max(peak, megabytes) if name == "isokit" else peak
            times[name].append(seconds)
    row: dict[str, Any] = {name: measuring.median(own) for name, own in times.items()}
    row["fastest"] = min(row[name] or limit for name in peers.PEERS)
    row["ratio"] = (row["isokit"] or OWN_LIMIT) / row["fastest"]
    return {**row, "n": graph.n, "megabytes": peak}


def summarize(rows: dict[str, dict[str, Any]], limit: float) -> None:
    mean = statistics.geometric_mean
    print(f"\nFastest-peer ratio, geometric mean: {mean(r['ratio'] for r in rows.values()):.3f}")
    behind = [
        name for name, r in rows.items() if (r["isokit"] or OWN_LIMIT) - r["fastest"] > NEGLIGIBLE
    ]
    if behind:
        worst = max(behind, key=lambda name: rows[name]["ratio"])
        print(f"Worst ratio, differences under 1 ms aside: {rows[worst]['ratio']:.2f} ({worst})")
    for solver in "isokit", *peers.PEERS:
        done = [r for r in rows.values() if r[solver]]
        line = f"{solver} finishes {len(done)} of {len(rows)}"
        if solver != "isokit" and done:
            gain = mean(r[solver] / (r["isokit"] or OWN_LIMIT) for r in done)
            line += f" in {limit:g} s; on those, isokit is {gain:.1f} times as fast"
        print(line)
    unfinished = [name for name, r in rows.items() if not any(r[peer] for peer in peers.PEERS)]
    print("No peer finishes:", ", ".join(unfinished) or "none")
    print(f"isokit's longest time: {max(r['isokit'] or OWN_LIMIT for r in rows.values()):.2f} s")
    print(f"isokit's peak memory: {max(r['megabytes'] for r in rows.values()):.0f} MB")


def plot(rows: dict[str, dict[str, Any]], limit: float, path: Path) -> None:
    from matplotlib.figure import Figure

    names = sorted(rows, key=lambda name: rows[name]["ratio"], reverse=True)
    figure = Figure(figsize=(8, 1.5 + 0.2 * len(names)), layout="constrained")
    axes = figure.subplots()
    for solver, marker in ("nauty", "s"), ("traces", "^"), ("bliss", "D"), ("isokit", "o"):
        seconds = [rows[name][solver] or limit for name in names]
        style = {"color": "black"} if solver == "isokit" else {"alpha": 0.7}
        axes.plot(seconds, names, marker, label=solver.replace("traces", "Traces"), **style)
    axes.set(xscale="log", xlabel=f"seconds (a mark at {limit:g} is a time-out)")
    axes.margins(y=0.015)
    axes.tick_params(axis="y", labelsize=8)
    axes.grid(axis="both", alpha=0.25)
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="?", type=Path, help="default: generate a set")
    parser.add_argument("--only", nargs="+", default=[], help="parts of the graphs' names")
    parser.add_argument("--limit", type=float, default=20, help="seconds for each peer")
    parser.add_argument("--json", type=Path, help="also save the figures here")
    parser.add_argument("--plot", type=Path, help="also draw them here")
    parser.add_argument("--after", type=Path, help="skip the peers' time-outs of this saved run")
    arguments = parser.parse_args()
    earlier = json.loads(arguments.after.read_text()) if arguments.after else {}
    peers.library()
    rows = {}
    measuring.print_heading("Graph", "Vertices", "isokit", "nauty", "Traces", "bliss", "Ratio")
    for name, graph in measuring.load_graphs(arguments.graphs, arguments.only):
        hopeless = [peer for peer in peers.PEERS if name in earlier and not earlier[name][peer]]
        row = rows[name] = measure(graph, arguments.limit, hopeless)
        times = (milliseconds(row[solver]) for solver in ("isokit", *peers.PEERS))
        measuring.print_row(name, f"{graph.n:,}", *times, f"{row['ratio']:.2g}")
    summarize(rows, arguments.limit)
    if arguments.json:
        arguments.json.write_text(json.dumps(rows, indent=1))
    if arguments.plot:
        plot(rows, arguments.limit, arguments.plot)


if __name__ == "__main__":
    main()
