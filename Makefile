# Every target sets up what it needs in a local virtual environment.

PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
export PATH := $(BIN):$(PATH)

SOURCES := meson.build meson.options pyproject.toml \
	$(shell find api core adapters plugins -type f -not -name '*.pyc')
SAGE := $(abspath $(VENV))/sage
OLD_IGRAPH := $(abspath $(VENV))/igraph-0.11

.PHONY: demo install test test-hosts test-networkx-all test-sage lint benchmark clean

demo: install
	isokit aut examples/petersen.g6
	isokit canon examples/petersen.g6
	isokit iso examples/petersen.g6 examples/kneser.csv

install: $(VENV)/.installed

test: install $(VENV)/.test-tools
	pytest

# The hosts' own test suites with isokit underneath, and ours on the older igraph.
test-hosts: install $(VENV)/.test-tools $(OLD_IGRAPH)
	python tests/hosts/run_networkx.py networkx.algorithms.isomorphism \
		networkx.algorithms.tests.test_graph_hashing
	python tests/hosts/run_pynauty.py
	PYTHONPATH=$(OLD_IGRAPH) pytest tests/plugins/test_igraph.py

test-networkx-all: install $(VENV)/.test-tools
	python tests/hosts/run_networkx.py networkx

test-sage: install $(VENV)/.test-tools $(SAGE)
	PYTHONPATH=$(SAGE) pytest tests/hosts/sage_suite.py

lint: install $(VENV)/.test-tools
	ruff check .
	ruff format --check .
	cython-lint $(shell find core adapters -name '*.pyx' -o -name '*.pxd')
	mypy --strict -p isokit
	mypy --strict -c "$$(cat plugins/networkx/_isokit_networkx.py)"

benchmark: install $(VENV)/.test-tools
	python benchmarks/single.py $(GRAPHS)

clean:
	rm -rf $(VENV) build

$(VENV)/.build-tools:
	$(PYTHON) -m venv $(VENV)
	python -m pip install --quiet 'meson-python>=0.18' 'cython>=3.1' ninja
	touch $@

$(VENV)/.installed: $(VENV)/.build-tools $(SOURCES)
	python -m pip install --quiet --no-build-isolation --config-settings=build-dir=build/release .
	touch $@

$(VENV)/.test-tools: $(VENV)/.build-tools requirements-dev.txt
	python -m pip install --quiet --requirement requirements-dev.txt
	touch $@

$(OLD_IGRAPH): | $(VENV)/.build-tools
	python -m pip install --quiet --target $@ 'igraph==0.11.*'

$(SAGE): | $(VENV)/.build-tools
	python -m pip install --quiet --target $@ passagemath-graphs passagemath-groups
