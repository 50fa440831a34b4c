PYTHON ?= python3
SCRIPTS := $(if $(filter Windows_NT,$(OS)),Scripts,bin)
BIN := .venv/$(SCRIPTS)
UV := .venv-uv/$(SCRIPTS)/uv

# test-oldest and test-newest choose their own Python, unless one is given as PYTHON=.
PYTHON_GIVEN := $(if $(filter command line,$(origin PYTHON)),$(PYTHON))
NEWEST_PYTHON = $(shell $(UV) python list --only-installed | awk '/^cpython/ { print $$1; exit }')

# The test install compiles no byte code. If none could be kept, each server and command that the
# tests start would compile its libraries again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test test-quick test-oldest test-newest wheels lint afresh

run: .venv/app-installed
	$(BIN)/streamlit run app.py

test: .venv/dev-installed
	$(BIN)/pytest --numprocesses 2 --dist worksteal $(PYTEST_ARGS)

# Without the tests that spend most of their time on starting a browser or other processes.
test-quick: .venv/dev-installed
	$(BIN)/pytest --numprocesses 2 --dist worksteal $(PYTEST_ARGS) \
		--ignore tests/browser --ignore tests/test_kernel_cache.py \
		--ignore tests/lab/test_studies.py --ignore tests/lab/test_workers.py

# The tests on the lower bounds in pyproject.toml, and on the oldest Python that it allows.
test-oldest: .venv-oldest/installed
	.venv-oldest/$(SCRIPTS)/pytest --numprocesses 2 --dist worksteal $(PYTEST_ARGS)

# The tests on the newest releases, and on the newest Python that is installed.
test-newest: .venv-newest/installed
	.venv-newest/$(SCRIPTS)/pytest --numprocesses 2 --dist worksteal $(PYTEST_ARGS)

# Checks that pip would need no compiler on other systems: first for the app, then for its tests.
# Infomap has no wheel for a macOS older than 15.
wheels: .venv-uv/installed
	.venv-uv/$(SCRIPTS)/python .ci/wheels.py
	.venv-uv/$(SCRIPTS)/python .ci/wheels.py --extra dev --extra peers --extra dask --macos 15.0

lint: .venv/dev-installed node_modules
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	npm run --silent check

.venv/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "hippoviz needs Python 3.11 or later. Try: make run PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/app-installed: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install -r requirements.txt
	touch $@

.venv/dev-installed: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --no-compile -e ".[dev,peers,dask]"
	touch $@ .venv/app-installed

.venv-uv/installed:
	$(PYTHON) -m venv .venv-uv
	.venv-uv/$(SCRIPTS)/python -m pip install "uv>=0.13"
	touch $@

# These two are made afresh, because an installer keeps any version that still meets the bounds.
# Naming a PYTHON makes them afresh too, since it may not be the one that they were made with.
.venv-oldest/installed: pyproject.toml $(if $(PYTHON_GIVEN),afresh) | .venv-uv/installed
	$(UV) venv --clear --python "$(or $(PYTHON_GIVEN),3.11)" .venv-oldest
	$(UV) pip install --python .venv-oldest --resolution lowest-direct -e ".[test,peers,dask]"
	touch $@

.venv-newest/installed: pyproject.toml $(if $(PYTHON_GIVEN),afresh) | .venv-uv/installed
	$(UV) venv --clear --python "$(or $(PYTHON_GIVEN),$(NEWEST_PYTHON))" .venv-newest
	$(UV) pip install --python .venv-newest -e ".[test,peers,dask]"
	touch $@

node_modules: package.json
	npm install
	touch $@
