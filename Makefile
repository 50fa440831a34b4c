PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

# The test install compiles no byte code. If none could be kept, each server and command that the
# tests start would compile its libraries again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test lint

run: .venv/app-installed
	$(BIN)/streamlit run app.py

test: .venv/dev-installed
	$(BIN)/pytest --numprocesses 2 --dist loadfile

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

node_modules: package.json
	npm install
	touch $@
