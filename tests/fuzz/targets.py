"""What the fuzzer feeds. Each check may only succeed or meet the documented error."""

import ast
import hashlib
import io
import pickle
import tempfile
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import isokit
from isokit import Graph, generators, ramsey, screwbox, vdw
from isokit.adapters import formats

for module in formats._MODULES.values():  # now, so that they are instrumented
    import_module(f"{formats.__name__}.{module}")
import_module(f"{formats.__name__}.detection")
import_module("isokit.adapters.decoding")

TESTS = Path(__file__).parents[1]
FORMATS = [None, *(name for name in isokit.FORMATS if name not in ("graphml", "gml")), "gml"]
GRAPHS = [
    Graph(0),
    Graph(5, [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]),
    Graph(3, [(0, 1), (1, 0), (2, 2)], directed=True),
    Graph(4, [(0, 1), (0, 1), (3, 3)]),
    Graph(3, [(0, 1), (1, 2)], vertex_colors=[0, 1, 0]),
    Graph(3, [(0, 1), (1, 2)], edge_colors=["red", 2.5]),
    Graph(70, [(0, 69)], vertex_colors=[(1, frozenset("é"), b"x", 1j, None)] * 70),
]
SMALL = 300  # vertices and edges


def check_format(data):
    """The first byte picks the format and the options. What is read must survive being written."""
    first = data[0] if data else 0
    name, mode = FORMATS[first % len(FORMATS)], first // len(FORMATS)
    options = {
        "directed": (None, True, False)[mode % 3],
        "third_column": (None, "colors")[mode // 3 % 2],
    }
    with suppress(isokit.FormatError, MemoryError):
        for graph in isokit.read(io.BytesIO(data[1:]), format=name, **options):
            if graph.n + graph.m > SMALL:
                break
            copy = io.BytesIO()
            try:
                isokit.write(copy, graph, format=name or "dimacs")
            except ValueError:
                continue
            (again,) = isokit.read(io.BytesIO(copy.getvalue()), format=name or "dimacs")
            assert isokit.certificate(again) == isokit.certificate(graph)


def format_seeds():
    for number, name in enumerate(FORMATS[1:], 1):
        for graph in GRAPHS:
            with suppress(ValueError):
                isokit.write(stream := io.BytesIO(), graph, format=name)
                yield from (bytes([first]) + stream.getvalue() for first in (0, number))


def check_certificate(data):
    try:
        graph = isokit.from_certificate(data)
    except (ValueError, MemoryError):
        return
    if graph.n + graph.m <= SMALL:
        certificate = isokit.certificate(graph)
        assert isokit.certificate(isokit.from_certificate(certificate)) == certificate


ROOK = generators.rook_graph(4)
ROOK_AGAIN = isokit.canonical_graph(ROOK)


def check_screwbox(data):
    with suppress(screwbox.CertificateError):
        assert not screwbox.verify(
            ROOK, ROOK_AGAIN, data, alpha=1e-9, seed=0, max_work=2e6, threads=1
        )


def screwbox_seeds():
    import json

    for claim in json.loads((TESTS / "api" / "screwbox1.json").read_text()).values():
        if "steps" in claim:
            claim.update(work=500, steps=claim["steps"][:6], filter=claim["filter"][:7])
        yield json.dumps(claim | {"vertices": 16}).encode()


RESUMES = {
    b"vdw.number": lambda **how: vdw.number(3, 3, 4, **how),
    b"vdw.count": lambda **how: vdw.count((4, 4), 30, **how),
    b"ramsey.graphs": lambda **how: list(ramsey.graphs((3, 6), 17, **how)),
    b"ramsey.counts": lambda **how: ramsey.counts((4, 4), 9, **how),
    b"ramsey.number": lambda **how: ramsey.number(3, 5, method="wildcards", **how),
}


def check_checkpoint(data):
    """The checksum is put right, or nothing would get past it."""
    header, _, body = data.partition(b"\n")
    header = header.replace(b"SUM", hashlib.sha256(body.rstrip(b"\r\n")).hexdigest().encode())
    resume = next((call for name, call in RESUMES.items() if name in header), RESUMES[b"vdw.count"])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "run")
        path.write_bytes(content := header + b"\n" + body)
        try:
            resume(checkpoint=path, threads=1, timeout=0.02)
        except (TimeoutError, MemoryError):
            pass
        except isokit.CheckpointError as error:
            if "while resuming" not in str(error):
                assert path.read_bytes() == content


def checkpoint_seeds():
    for path in sorted((TESTS / "api" / "checkpoints1").iterdir()):
        header, body = path.read_bytes().splitlines()
        yield header.replace(hashlib.sha256(body).hexdigest().encode(), b"SUM") + b"\n" + body


def check_pickle(data):
    """The state as a Python literal. Pickle's own parser is not ours, and can run any code."""
    try:
        state = ast.literal_eval(data.decode())
    except (ValueError, SyntaxError, TypeError, MemoryError, RecursionError, Warning):
        return
    graph = Graph.__new__(Graph)
    try:
        graph.__setstate__(state)
    except (ValueError, MemoryError):
        return
    if graph.n + graph.m <= SMALL:
        assert pickle.loads(pickle.dumps(graph)) == graph
        assert isokit.is_isomorphic(graph, graph)


TARGETS = {
    "formats": (check_format, format_seeds),
    "certificates": (check_certificate, lambda: map(isokit.certificate, GRAPHS)),
    "screwbox": (check_screwbox, screwbox_seeds),
    "checkpoints": (check_checkpoint, checkpoint_seeds),
    "pickles": (check_pickle, lambda: (repr(g.__getstate__()).encode() for g in GRAPHS[:-1])),
}
