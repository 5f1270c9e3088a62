PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint

demo: .venv/.core  ## Grade the example class
	$(BIN)/grader batch huffman-tuples examples/class --out out/demo --sandbox native

test: .venv/.dev  ## Run the tests
	$(BIN)/pytest -n 2 --dist loadfile

lint: .venv/.dev  ## Check style, types and the import arrows
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.core: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	touch $@

.venv/.dev: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[server,dev]'
	touch $@ .venv/.core
