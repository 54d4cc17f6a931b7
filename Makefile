# Each target sets up what it needs in .venv. ARGS goes to its command: make run ARGS="--port 9000"

PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
# Two processes with two BLAS threads each would be many times slower on two cores.
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest --numprocesses 2 --dist loadfile
PIN := $(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 \
	--no-header --no-annotate

.PHONY: run test test-slow lint docs bench image pins

run: .venv/has-app
	$(BIN)/rmtcov serve --open $(ARGS)

test: .venv/has-dev
	$(PYTEST) -m "not slow" $(ARGS)

test-slow: .venv/has-dev
	$(PYTEST) -m slow $(ARGS)

lint: .venv/has-dev node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy app.py callbacks layouts rmtcov
	$(BIN)/lint-imports --no-cache
	npm run --silent lint

docs: .venv/has-dev
	$(BIN)/sphinx-build --quiet --fail-on-warning --fresh-env docs build/docs $(ARGS)
	@echo "The manual is at build/docs/index.html"

bench: .venv/has-bench
	$(BIN)/python -m benchmarks.theory.speed $(ARGS)
	$(BIN)/python -m benchmarks.browser.motion
	$(BIN)/python -m benchmarks.browser.motion --round-trip 150 --only Drag

# Builds the image with docker, podman or buildah, and drives the page against it.
image: .venv/has-dev
	$(BIN)/python -m benchmarks.server.image $(ARGS)

# Rewrites the pins after a change to pyproject.toml; ARGS=--upgrade also moves the old ones.
pins: | .venv/has-pip
	$(PIP) uv
	$(PIN) --output-file requirements.txt --extra formats $(ARGS)
	$(PIN) --output-file requirements-dev.txt --extra dev --constraint requirements.txt $(ARGS)

.venv/has-pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "rmtcov needs Python 3.11 or newer: make PYTHON=/path/to/python3.11"; exit 1; }
	$(PYTHON) -m venv .venv
	@touch $@

# Without --only-binary, a pin that has no wheel for this machine would be built from its source.
.venv/has-app: pyproject.toml requirements.txt | .venv/has-pip
	@echo "Installing into .venv; the first time takes a minute or two."
	@$(PIP) --only-binary :all: --requirement requirements.txt --editable . || { \
		echo "The pinned versions cannot be installed here. Trying others that rmtcov allows."; \
		$(PIP) --prefer-binary --editable ".[formats]"; }
	@touch $@

.venv/has-dev: .venv/has-app requirements-dev.txt
	@$(PIP) --only-binary :all: --requirement requirements-dev.txt || \
		$(PIP) --prefer-binary --editable ".[dev]"
	@touch $@

.venv/has-bench: .venv/has-dev
	$(PIP) --constraint requirements-dev.txt --editable ".[bench]"
	@touch $@

node_modules/.package-lock.json: package-lock.json
	npm ci --silent --no-audit --no-fund
