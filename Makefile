PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint proofs benchmark

demo: $(VENV)/.installed
	$(BIN)/fairrounds solve examples/example2.csv -k 3 --expect none --certificate out/example2.json
	$(PYTHON) -m proofs_check out/example2.json
	$(BIN)/fairrounds solve examples/household.csv -k 6 --per-round ef1 --expect exists

test: $(VENV)/.installed-test
	$(BIN)/python -m pytest -q -n auto

proofs: $(VENV)/.installed
	$(BIN)/python benchmarks/proofs.py

benchmark: $(VENV)/.installed
	$(BIN)/python benchmarks/run.py

lint: $(VENV)/.installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(VENV)/.installed: pyproject.toml
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11+ is needed")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install -q -e .
	touch $@

$(VENV)/.installed-%: $(VENV)/.installed
	$(BIN)/python -m pip install -q -e '.[$*]'
	touch $@
