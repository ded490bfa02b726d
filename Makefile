PYTHON ?= python3
BIN := .venv/bin
NPM := $(BIN)/npm --prefix frontend
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check
LOCK := uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate
BUNDLE := portal/web/static/app/index.html
AGS_CHECKER := .peers/python-ags4/bin/ags4_cli
FRONTEND := $(shell find frontend -type f -not -path '*/node_modules/*' -not -name openapi.json -not -name schema.d.ts)
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: setup demo test test-code test-browser test-cluster test-on-postgis test-processes test-install lint bench pictures wheel format lock

setup: $(BUNDLE)

demo: setup
	$(BIN)/lithospan demo

test: setup .venv/dev.stamp
	$(MAKE) --jobs 2 --output-sync=target --no-print-directory test-browser test-code

test-%: export LITHOSPAN_OFFLINE = 1
test-%: export OPENBLAS_NUM_THREADS = 1

test-code: lint $(AGS_CHECKER)
	$(NPM) test
	$(BIN)/pytest --ignore tests/browser --ignore tests/cluster

test-browser: setup .venv/dev.stamp
	sh tests/browser/install.sh
	$(BIN)/pytest tests/browser

test-cluster: export PATH := $(PATH):/usr/sbin
test-cluster: setup .venv/dev.stamp
	sh tests/cluster/install.sh
	$(MAKE) --jobs 2 --output-sync=target --no-print-directory test-on-postgis test-processes

test-on-postgis:
	$(BIN)/python -m tests.cluster.on_postgis tests/portal --ignore tests/portal/embedded -m 'not own_server'

test-processes:
	$(BIN)/pytest tests/cluster

test-install: .venv/dev.stamp
	$(BIN)/pytest -m install

lint: setup .venv/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py spectacular --settings tests.settings --format openapi-json \
		--validate --fail-on-warn --file frontend/openapi.json
	$(NPM) run types
	$(NPM) run typecheck
	$(NPM) run lint

# Compiled first, as an installation by pip is.
bench: setup .venv/dev.stamp
	sh tests/browser/install.sh
	$(BIN)/python -m compileall -q geomodel monitoring portal
	LITHOSPAN_OFFLINE=1 $(BIN)/python -m benchmarks $(ONLY)

pictures: setup .venv/dev.stamp
	sh tests/browser/install.sh
	$(BIN)/python -m docs.pictures

wheel: .venv/base.stamp
	$(BIN)/hatchling build --target wheel

format: .venv/dev.stamp frontend/node_modules/.package-lock.json
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .
	$(NPM) run format

# Pins what pyproject.toml allows. Needs uv.
lock:
	$(LOCK) pyproject.toml --extra cluster --group build --output-file requirements.txt
	$(LOCK) --group dev --constraint requirements.txt --output-file requirements-dev.txt

.venv/base.stamp: requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed. Name one with PYTHON=...")'
	@# Debian's Python cannot put pip into a new environment, but its own pip can.
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv >/dev/null 2>&1 \
		|| { $(PYTHON) -m venv --without-pip .venv && $(PYTHON) -m pip --python $(BIN)/python install --quiet pip; } \
		|| { echo "This Python has neither venv nor pip. Install one, or name another with PYTHON=..." >&2; exit 1; }
	$(PIP) install --no-deps --requirement requirements.txt
	$(PIP) install --no-deps --no-build-isolation --editable .
	touch $@

.venv/dev.stamp: requirements-dev.txt .venv/base.stamp
	$(PIP) install --no-deps --requirement requirements-dev.txt
	touch $@

# Apart, since it needs older libraries than Lithospan does.
$(AGS_CHECKER): | .venv/base.stamp
	$(BIN)/python -m venv --clear --without-pip .peers/python-ags4
	$(PIP) --python .peers/python-ags4/bin/python install python-ags4==1.2.0

frontend/node_modules/.package-lock.json: frontend/package-lock.json | .venv/base.stamp
	$(NPM) ci --no-audit --no-fund

$(BUNDLE): $(FRONTEND) frontend/node_modules/.package-lock.json .venv/base.stamp
	$(NPM) run build
