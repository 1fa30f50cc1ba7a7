"""The commands' arguments and help."""

from __future__ import annotations

from argparse import ArgumentParser, BooleanOptionalAction, RawDescriptionHelpFormatter
from collections.abc import Callable
from typing import Any

import isokit
from isokit.plugins.cli import commands

_STATUS = """\
exit status:
  0  success
  1  not isomorphic
  2  bad input
  3  the time limit was reached"""


def _add_reading(command: ArgumentParser) -> None:
    group = command.add_argument_group(
        "reading", f"Formats, which may be gzipped:\n{', '.join(isokit.FORMATS)}"
    )
    add = group.add_argument
    add("-f", "--format", choices=isokit.FORMATS, metavar="FORMAT", help="default: detect it")
    add("--directed", action="store_const", const=True, help="read pairs as arcs")
    add(
        "--undirected",
        action="store_const",
        const=False,
        dest="directed",
        help="read pairs as edges, and one listed both ways as a single edge",
    )
    add("--header", action=BooleanOptionalAction, help="whether an edge list has a header line")
    add("--third-column", choices=("colors", "ignore"), help="what it is in an edge list")
    add("--vertex-colors", metavar="ATTRIBUTE", help="where GraphML or GML has them")
    add("--edge-colors", metavar="ATTRIBUTE", help="where GraphML or GML has them")
    add("--encoding", help="of a file that is not UTF-8 and has no byte-order mark")


def _add_search(command: ArgumentParser, branching: bool) -> None:
    add = command.add_argument_group("searching").add_argument
    add("-t", "--threads", type=int, metavar="N", help="default: the usable cores")
    add("--timeout", type=float, metavar="SECONDS", help="for the whole command")
    if branching:
        add("--branching", choices=isokit.BRANCHING_RULES, help="affects only the time taken")


def _add_files(command: ArgumentParser) -> None:
    command.add_argument(
        "files", nargs="*", default=["-"], metavar="FILE", help="default: -, standard input"
    )
    command.add_argument("-o", "--output", default="-", metavar="FILE", help="default: -")


def _add_target(command: ArgumentParser, default: str) -> None:
    command.add_argument(
        "--to", choices=isokit.FORMATS, metavar="FORMAT", help=f"default: {default}"
    )


def parser() -> ArgumentParser:
    main = ArgumentParser(
        prog="isokit",
        description="Graph isomorphism and symmetry. Try 'isokit COMMAND --help'.",
        epilog=_STATUS,
        formatter_class=RawDescriptionHelpFormatter,
    )
    main.add_argument("--version", action="version", version=f"isokit {isokit.__version__}")
    subparsers = main.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def command(
        name: str, run: Callable[[Any], int], summary: str, example: str, json: str
    ) -> ArgumentParser:
        added = subparsers.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog=f"example:\n  {example}\n\n{_STATUS}",
            formatter_class=RawDescriptionHelpFormatter,
        )
        added.set_defaults(run=run)
        added.add_argument("--json", action="store_true", help=f"write JSON lines: {json}")
        _add_reading(added)
        return added

    aut = command(
        "aut",
        commands.aut,
        "print the automorphism group of each graph",
        "isokit aut petersen.g6",
        "order, orbits, generators and statistics",
    )
    _add_files(aut)
    aut.add_argument("--order", action="store_true", help="print nothing but each group's order")
    aut.add_argument("--stats", action="store_true", help="also print what the search did")
    _add_search(aut, branching=True)

    same_format = "by the output's suffix, or else that of the input"
    canon = command(
        "canon",
        commands.canon,
        "relabel each graph canonically",
        "nauty-geng 8 | isokit canon",
        "the certificate in hexadecimal, and the labelling",
    )
    uniq = command(
        "uniq",
        commands.uniq,
        "keep the first graph of each isomorphism class, as it is",
        "isokit uniq many.g6 -o distinct.g6",
        "the index and edges of each graph kept",
    )
    for stream in canon, uniq:
        _add_files(stream)
        _add_target(stream, same_format)
        _add_search(stream, branching=False)

    iso = command(
        "iso",
        commands.iso,
        "decide whether two graphs are isomorphic, and print a mapping",
        "isokit iso first.dimacs second.csv",
        "the verdict and the mapping",
    )
    iso.add_argument("first", metavar="FILE", help="with one graph, or with both")
    iso.add_argument("second", metavar="FILE", nargs="?", help="with the other graph")
    iso.add_argument("-q", "--quiet", action="store_true", help="answer by the exit status alone")
    _add_search(iso, branching=True)

    convert = command(
        "convert",
        commands.convert,
        "write graphs in another format, refusing to lose arcs, edges or colours",
        "isokit convert network.csv network.s6",
        "each graph's vertices, edges and colours",
    )
    convert.add_argument("input", metavar="INPUT", help="- is standard input")
    convert.add_argument("output", metavar="OUTPUT", nargs="?", default="-", help="default: -")
    _add_target(convert, "by the output's suffix")
    convert.add_argument(
        "--colors",
        choices=("keep", "rank", "drop"),
        default="keep",
        help="rank replaces the colours by 0, 1, 2 and so on",
    )
    return main
