# Each target sets up what it needs in .venv. ARGS goes to its command: make run ARGS="--port 9000"

PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
PIN := $(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 \
	--no-header --no-annotate

.PHONY: run test lint bench pins

run: .venv/has-app
	$(BIN)/rmtcov serve --open $(ARGS)

test: .venv/has-dev
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile $(ARGS)

lint: .venv/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy app.py callbacks layouts rmtcov

bench: .venv/has-bench
	$(BIN)/python -m benchmarks.speed $(ARGS)

# Rewrites the pins after a change to pyproject.toml; ARGS=--upgrade also moves the old ones.
pins: | .venv/has-pip
	$(PIP) uv
	$(PIN) --output-file requirements.txt $(ARGS)
	$(PIN) --output-file requirements-dev.txt --extra dev --constraint requirements.txt $(ARGS)

.venv/has-pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "rmtcov needs Python 3.11 or newer: make PYTHON=/path/to/python3.11"; exit 1; }
	$(PYTHON) -m venv .venv
	@touch $@

.venv/has-app: pyproject.toml requirements.txt | .venv/has-pip
	@echo "Installing into .venv; the first time takes a minute or two."
	$(PIP) --requirement requirements.txt --editable .
	@touch $@

.venv/has-dev: .venv/has-app requirements-dev.txt
	$(PIP) --requirement requirements-dev.txt
	@touch $@

.venv/has-bench: .venv/has-app
	$(PIP) --constraint requirements-dev.txt --editable ".[bench]"
	@touch $@
