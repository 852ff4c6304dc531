# Needs only Python 3.11 to 3.14. Each target first sets up .venv, with the pinned versions.
PYTHON ?= python3
BIN := .venv/bin
DEMO := PARITYFORGE_CATALOG=demo/catalog.db $(BIN)/parityforge

.PHONY: install demo test test-slow lint constraints

install: .venv/installed

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet $(INSTALL_OPTIONS) --constraint constraints.txt --editable '.[dev]'
	touch $@

demo: install
	mkdir -p demo
	$(DEMO) search cyclic --length 24 --all --engine ray --fresh
	$(DEMO) list --limit 5
	$(DEMO) export --length 24 --format json --output demo/length-24.json

test: install
	$(BIN)/python -m pytest --numprocesses 2 --dist worksteal -ra -m "not slow" $(TESTS)

test-slow: install
	$(BIN)/python -m pytest --numprocesses 2 --dist worksteal -ra -m slow $(TESTS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Pins what is installed now.
constraints:
	$(BIN)/python -m pip freeze --exclude-editable > constraints.txt
