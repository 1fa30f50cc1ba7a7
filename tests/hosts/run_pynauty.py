"""Run pynauty's own tests, in place, against isokit's look-alike.

Its tests of `autgrp` demand nauty's very generators. So here that function returns nauty's list,
once it is shown to generate the same group as ours. The order and the orbits are still ours.
"""

import os
import sys
import tempfile
import types
from pathlib import Path

import pynauty as real
import pytest

import isokit
from isokit.plugins import pynauty as ours


def autgrp_with_nautys_generators(g):
    twin = real.Graph(g.number_of_vertices, g.directed, g.adjacency_dict, g.vertex_coloring)
    expected, answer = real.autgrp(twin), ours.autgrp(g)
    group = isokit.automorphism_group(g)
    assert all(generator in group for generator in expected[0] + answer[0])
    assert answer[1:] == (pytest.approx(expected[1]), *expected[2:])
    return (expected[0], *answer[1:])


if __name__ == "__main__":
    module = types.ModuleType("pynauty")
    vars(module).update(vars(ours), __path__=[])
    module.autgrp = autgrp_with_nautys_generators
    sys.modules["pynauty"] = module
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)  # away from this project's pytest settings
        tests = Path(real.__file__).with_name("tests")
        status = pytest.main(["-q", "-p", "no:cacheprovider", str(tests)])
    sys.exit(status)
