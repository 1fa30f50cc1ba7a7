"""The commands screwbox and verify."""

import json
from pathlib import Path

import pytest

import isokit
from isokit import generators


@pytest.fixture(autouse=True)
def _files(run):
    isokit.write("a.g6", generators.shrikhande_graph())
    isokit.write("b.g6", generators.rook_graph(4))


def test_a_certificate_goes_from_one_to_the_other(run):
    assert run("screwbox", "a.g6", "b.g6", "-o", "proof.json", "--alpha", "0.001") == (
        1, "not isomorphic, with an error probability of at most 0.001\n", "",
    )  # fmt: skip
    assert run("verify", "b.g6", "a.g6", "proof.json")[:2] == (
        0,
        "verified: the graphs are not isomorphic\n",
    )
    assert run("verify", "a.g6", "a.g6", "proof.json", "--json")[:2] == (1, '{"verified": false}\n')
    Path("both.g6").write_text(Path("a.g6").read_text() + Path("b.g6").read_text())
    piped = run("screwbox", "both.g6", "-o", "-")[1].encode("utf-16")
    assert run("verify", "both.g6", "-", given=piped)[0] == 0
    assert run("verify", "both.g6", "proof.json", "--max-work", "10")[0] == 2


def test_isomorphic_graphs_get_a_mapping_and_no_file(run):
    status, printed, _ = run("screwbox", "a.g6", "a.g6", "-o", "proof.json", "--json")
    assert (status, len(json.loads(printed)["mapping"])) == (0, 16)
    assert not Path("proof.json").exists()


def test_refusals(run):
    assert "is an input too" in run("screwbox", "a.g6", "b.g6", "-o", "a.g6")[2]
    assert "not valid JSON" in run("verify", "a.g6", "b.g6", "a.g6")[2]
    assert "alpha must lie" in run("screwbox", "a.g6", "b.g6", "--alpha", "2")[2]
