"""What each command does. Each returns its exit status."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, count, groupby, islice
from typing import Any

import isokit
from isokit import Graph
from isokit.adapters.colors import Coloring
from isokit.adapters.formats import encode_graphs, is_line_format, lines
from isokit.adapters.formats.detection import format_by_suffix
from isokit.adapters.formats.filters import LineFilter
from isokit.core.options import Options
from isokit.plugins.cli import reports
from isokit.plugins.cli.streams import Clock, all_graphs, graphs_of, inputs, output, progress

NOT_ISOMORPHIC = 1


def aut(arguments: Namespace) -> int:
    clock = Clock(arguments.timeout)
    with output(arguments.output, arguments.files) as put, progress(arguments.output) as report:
        for index, graph in enumerate(all_graphs(arguments, arguments.files)):
            group = isokit.automorphism_group(
                graph, threads=arguments.threads, timeout=clock.left, branching=arguments.branching
            )
            if arguments.order:
                order = reports.decimal_digits(group.order)
                put(
                    reports.json_line({"order": order}) if arguments.json else f"{order}\n".encode()
                )
            elif arguments.json:
                put(reports.json_line(reports.group_record(graph, group)))
            else:
                text = reports.group_text(graph, group, arguments.stats)
                put(b"\n" * (index > 0) + f"graph {index + 1}: {text}".encode())
            report(index + 1)
    return 0


def iso(arguments: Namespace) -> int:
    clock = Clock(arguments.timeout)
    paths = [arguments.first] if arguments.second is None else [arguments.first, arguments.second]
    wanted, graphs = 2 // len(paths), []
    for path in paths:
        found = list(islice(all_graphs(arguments, [path]), wanted + 1))
        if len(found) != wanted:
            amount = "more" if len(found) > wanted else len(found)
            raise ValueError(
                f"{path}: expected {'one graph' if wanted == 1 else 'two graphs'}, but found "
                f"{amount}" + "; 'isokit uniq' compares many" * (len(found) > wanted)
            )
        graphs += found
    mapping = isokit.find_isomorphism(
        *graphs, threads=arguments.threads, timeout=clock.left, branching=arguments.branching
    )
    sources, targets = map(reports.names_of, graphs)
    pairs = None if mapping is None else [(sources[u], targets[v]) for u, v in mapping.items()]
    with output("-", []) as put:
        if arguments.quiet:
            pass
        elif arguments.json:
            put(reports.json_line({"isomorphic": pairs is not None, "mapping": pairs}))
        elif pairs is None:
            put(b"not isomorphic\n")
        else:
            rows = "".join(f"{reports.shown(u)} -> {reports.shown(v)}\n" for u, v in pairs)
            put(f"isomorphic\n{rows}".encode())
    return NOT_ISOMORPHIC if mapping is None else 0


def _encoded(graphs: Iterable[tuple[Graph, str]], target: str | None) -> Iterator[bytes]:
    """In the target format, or else each run of graphs in its own."""
    for name, run in groupby(graphs, key=lambda pair: target or pair[1]):
        yield from encode_graphs((graph for graph, _ in run), name)


def _filter(
    arguments: Namespace,
    unique: bool,
    transform: Callable[[Graph], Graph | None],
    record: Callable[[Graph], dict[str, Any] | None],
) -> int:
    """Run canon or uniq. Lines of graph6 and its kin go through the compiled filter if they can."""
    target = arguments.to or format_by_suffix(arguments.output)
    options = Options(arguments.threads, arguments.timeout)
    with output(arguments.output, arguments.files) as put, progress(arguments.output) as report:
        files = inputs(arguments, arguments.files)
        first = next(files)
        files = chain([first], files)
        # All inputs share one set of classes, so uniq must know that none needs the slow way.
        later = [arguments.format or format_by_suffix(path) for path in arguments.files[1:]]
        names = [first[1], *later]
        if (
            not arguments.json
            and all(name and is_line_format(name) for name in names)
            and (target is None or is_line_format(target))
        ):
            line_filter = LineFilter(options, unique)
            pieces: Iterator[bytes] = (
                piece for text, _ in files for piece in lines.filtered(text, line_filter)
            )
            for piece in lines.recoded(pieces, target) if target else pieces:
                put(piece)
                report(line_filter.graphs)
            return 0
        done = count(1)

        def graphs() -> Iterator[tuple[Graph, str]]:
            for text, format_name in files:
                for pair in graphs_of(text, format_name):
                    yield pair
                    report(next(done))

        if arguments.json:
            records = (record(graph) for graph, _ in graphs())
            pieces = map(reports.json_line, filter(None, records))
        else:
            results = ((transform(graph), name) for graph, name in graphs())
            pieces = _encoded(((g, name) for g, name in results if g is not None), target)
        for piece in pieces:
            put(piece)
    return 0


def canon(arguments: Namespace) -> int:
    clock, threads = Clock(arguments.timeout), arguments.threads

    def record(graph: Graph) -> dict[str, Any]:
        form = isokit.canonical_form(graph, threads=threads, timeout=clock.left)
        labeling = list(zip(reports.names_of(graph), form.labeling.values(), strict=True))
        return {"certificate": form.certificate.hex(), "labeling": labeling}

    def transform(graph: Graph) -> Graph:
        return isokit.canonical_graph(graph, threads=threads, timeout=clock.left)

    return _filter(arguments, False, transform, record)


def uniq(arguments: Namespace) -> int:
    clock, indices = Clock(arguments.timeout), count()
    seen: set[bytes] = set()

    def transform(graph: Graph) -> Graph | None:
        known = len(seen)
        seen.add(isokit.certificate(graph, threads=arguments.threads, timeout=clock.left))
        return graph if len(seen) > known else None

    def record(graph: Graph) -> dict[str, Any] | None:
        index = next(indices)
        return {"index": index, **reports.graph_record(graph)} if transform(graph) else None

    return _filter(arguments, True, transform, record)


def _recolored(graph: Graph, mode: str) -> Graph:
    def ranks(coloring: Coloring | None) -> list[int] | None:
        if mode == "drop" or coloring is None or len(coloring.palette) < 2:
            return None
        return memoryview(coloring.ranks).cast("i").tolist()

    if mode == "keep":
        return graph
    vertices, edges = ranks(graph._vertex_coloring), ranks(graph._edge_coloring)
    result = Graph._from_ends(graph.n, graph._core.ends, graph.directed, vertices, edges)
    result._names = graph._names
    return result


def convert(arguments: Namespace) -> int:
    target = arguments.to or format_by_suffix(arguments.output)
    graphs = (_recolored(g, arguments.colors) for g in all_graphs(arguments, [arguments.input]))
    if arguments.json:
        pieces: Iterator[bytes] = map(reports.json_line, map(reports.graph_record, graphs))
    elif target is None:
        raise ValueError("name the output format with --to, or with the output's suffix")
    else:
        pieces = encode_graphs(graphs, target)
    with output(arguments.output, [arguments.input]) as put, progress(arguments.output) as report:
        for done, piece in enumerate(pieces, 1):
            put(piece)
            report(done)
    return 0
