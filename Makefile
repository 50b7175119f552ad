PYTHON ?= python3
BIN := .venv/bin
PACKAGES := $(patsubst %/__init__.py,%,$(wildcard */__init__.py))

# Without bytecode, every test that starts a process compiles scipy again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-slow test-windows test-windows-suite test-windows-cases test-windows-short wine test-macos benchmark-windows lint benchmark docs validation

demo: .venv/installed
	mkdir -p out
	$(BIN)/rheoshear example oa1 --out out/oa1.toml --force
	$(BIN)/rheoshear run out/oa1.toml --out out/oa1

# The laws are compiled first, two at a time. Otherwise every process of the tests would compile the same one at once.
test: .venv/installed-dev
	printf '%s\n' oa1 panel hanger_creep push_off | xargs -n 1 -P 2 $(BIN)/python tests/support/warm_up.py
	$(BIN)/pytest -n 2 --dist worksteal -m "not slow"

test-slow: .venv/installed-dev
	$(BIN)/pytest -n 2 --dist worksteal -m slow

WINDOWS := .ci/wine python

test-windows-short: .venv/installed-dev
	.ci/wine setup
	$(WINDOWS) -m rheoshear.cli doctor --quick
	$(WINDOWS) -m pytest -q -p no:cacheprovider -m "not slow" tests/plugin/abi/test_windows.py

# Wine mostly waits for its server, so `make -j2 test-windows` takes half the time.
test-windows: test-windows-suite test-windows-cases

# The first import runs the self-test.
wine: .venv/installed-dev
	.ci/wine setup
	$(WINDOWS) -c "import rheoshear.plugin"

test-windows-suite: wine
	$(WINDOWS) -m pytest -p no:cacheprovider tests/plugin tests/cli tests/studies/test_workers.py tests/test_portable.py

test-windows-cases: wine
	$(BIN)/python .ci/compare_systems.py

benchmark-windows: .venv/installed-dev
	.ci/wine setup
	$(WINDOWS) benchmarks/run.py speed/own_law

# The binary is read, not run.
test-macos: .venv/macos/openseespymac
	$(BIN)/pytest tests/plugin/abi/test_macos.py

.venv/macos/openseespymac: | .venv/installed-dev
	$(BIN)/python -m pip install --quiet --no-deps --target .venv/macos --platform macosx_13_0_arm64 --only-binary=:all: \
		$$(grep -o 'openseespymac==[0-9.]*' pyproject.toml)

# mypy cannot follow setuptools's package-dir, so it reads the folders through a link.
lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p .venv/typing && ln -sfn "$(CURDIR)" .venv/typing/rheoshear
	cd .venv/typing && ../bin/mypy --config-file ../../pyproject.toml $(PACKAGES:%=-p rheoshear.%)

benchmark: .venv/installed
	$(BIN)/python benchmarks/run.py

docs: .venv/installed-dev
	$(BIN)/python docs/api.py out/api

# DATA is the folder of the tables of tests, which are not distributed.
validation: .venv/installed
	$(BIN)/python benchmarks/run.py accuracy/redraw $(DATA)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --no-compile --editable .
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --no-compile --editable ".[dev]"
	touch $@ .venv/installed
