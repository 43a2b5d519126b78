# Each target makes the virtual environment that it needs. It takes Python 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin
# Modules are compiled on first use, rather than all on installing. Every later start needs that kept.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test quick lint scripts bench docs pictures lock

# Options go in ARGS, as in: make run ARGS="runs.csv --port 8060"
run: .venv/requirements.done
	$(BIN)/polar-dashboard $(ARGS)

# The scripts are checked where there is Node, and in CI always.
SCRIPTS := $(if $(CI)$(shell command -v npm),scripts)
PYTEST := OMP_NUM_THREADS=1 $(BIN)/pytest --numprocesses=auto --maxprocesses=4 --dist=loadgroup

# All that this machine can run. It ends by saying what that left out.
test: lint $(SCRIPTS)
	@$(BIN)/python -m tests.needs
	$(if $(SCRIPTS),,WITHOUT_NODE=1 )$(PYTEST) $(ARGS)

# The engine and the commands: no dashboard, browser or services.
QUICK_IGNORES := tests/browser tests/components tests/stack tests/test_installing.py
quick: .venv/requirements-dev.done
	$(PYTEST) $(addprefix --ignore=,$(QUICK_IGNORES)) $(ARGS)

lint: .venv/requirements-dev.done
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

scripts: node_modules/.package-lock.json
	npm test

bench: .venv/requirements-dev.done
	$(BIN)/python -m benchmarks $(ARGS)

# The manual, from scratch. A broken link, or any other warning, fails it.
docs: .venv/requirements-dev.done
	rm -rf build/docs
	$(BIN)/python -m sphinx --quiet --fail-on-warning --conf-dir=docs/site docs build/docs
	@echo "Open build/docs/index.html"

pictures: .venv/requirements-dev.done
	$(BIN)/python -m docs.images.ideas
	$(BIN)/python -m docs.images.screenshots

# Run this after a change to the dependencies in pyproject.toml. ARGS=--upgrade moves every pin.
COMPILE := $(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version=3.11 \
	--no-annotate --custom-compile-command="make lock"
lock: .venv/requirements-dev.done
	$(COMPILE) --extra=server --output-file=requirements.txt $(ARGS)
	$(COMPILE) --extra=dev --constraints=requirements.txt --output-file=requirements-dev.txt $(ARGS)

.venv/%.done: %.txt pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --no-compile --requirement $< --editable .
	touch $@

node_modules/.package-lock.json: package.json package-lock.json
	npm ci --no-audit --no-fund

$(BIN)/pip:
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11))" || { \
		echo "Polar needs Python 3.11 or later. Name one, as in: make run PYTHON=python3.12"; exit 1; }
	$(PYTHON) -m venv .venv
