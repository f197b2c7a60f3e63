# Every target does its own set-up, from Python 3.11 or later, make and a C compiler.
PYTHON ?= python3
VENV ?= .venv
ARGS ?=

BIN := $(abspath $(VENV))/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
RELEASE := --config-settings=build-dir=$(VENV)/build/release
CHECKED := --config-settings=build-dir=$(VENV)/build/checked --config-settings=install.strip=false \
	--config-settings=cmake.define.PITSTOP_CHECKED=ON
PRINT_EXTRA := import sys, tomllib; project = tomllib.load(open("pyproject.toml", "rb"))["project"]; \
	print(*project["optional-dependencies"][sys.argv[1]], sep="\n")
C_FILES := $(shell find pitstop -name '*.[ch]')

# Without cached bytecode, each of the many processes that are started takes seconds to do so.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: serve test lint test-checked test-delivery bench constraints clean
.NOTPARALLEL:

serve: $(VENV)/.release
	@exec $(BIN)/pitstop serve $(ARGS)

test: $(VENV)/.dev $(VENV)/.release
	$(BIN)/pytest $(ARGS)

lint: $(VENV)/.dev $(VENV)/.release
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	@$(BIN)/clang-format --dry-run --Werror $(C_FILES)
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m mypy.stubtest $(subst /,.,$(basename $(shell find pitstop -name _native.pyi)))

# The engine's tests on C built with warnings as errors, assertions, ASan and UBSan. Needs GCC on Linux.
# Python itself leaks at exit, and ASan must find the C++ runtime of HiGHS loaded when it starts.
test-checked: $(VENV)/.dev $(VENV)/.checked
	LD_PRELOAD="$$($(CC) -print-file-name=libasan.so) $$($(CC) -print-file-name=libstdc++.so)" \
	ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1 PYTHONMALLOC=malloc \
	$(BIN)/pytest --capture=sys tests/pitstop $(ARGS)

# Wheels, generated clients, the API against its spec, and the container files. Needs the network.
test-delivery: $(VENV)/.dev $(VENV)/.delivery $(VENV)/.release
	$(BIN)/pytest tests/delivery $(ARGS)

# Pitstop beside its peers. Rewrites the results in docs/benchmarks.md, so run it on a quiet machine.
bench: $(VENV)/.bench $(VENV)/.release
	$(BIN)/python -m benchmarks.compare $(ARGS)

constraints: $(VENV)/.build
	$(INSTALL) uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate --all-extras \
		pyproject.toml --output-file constraints.txt $(ARGS)

clean:
	rm -rf $(VENV) build dist

$(VENV)/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Needs Python 3.11 or later: set PYTHON.")'
	@$(PYTHON) -m venv $(VENV)

# Installs the extra of that name in pyproject.toml, without Pitstop itself.
$(VENV)/.build $(VENV)/.dev $(VENV)/.delivery $(VENV)/.bench: $(VENV)/.%: pyproject.toml constraints.txt | $(VENV)/pyvenv.cfg
	@echo "Installing the $* tools into $(VENV)"
	@$(BIN)/python -m pip --version >/dev/null 2>&1 || $(BIN)/python -m ensurepip >/dev/null
	@$(BIN)/python -c '$(PRINT_EXTRA)' $* > $@.txt
	@$(INSTALL) --requirement $@.txt
	@touch $@

# One of the two builds is installed at a time.
$(VENV)/.release: BUILD := $(RELEASE)
$(VENV)/.checked: BUILD := $(CHECKED)
$(VENV)/.release $(VENV)/.checked: $(VENV)/.build CMakeLists.txt $(C_FILES)
	@echo "Building and installing Pitstop"
	@rm -f $(VENV)/.release $(VENV)/.checked
	@PATH="$(BIN):$$PATH" $(INSTALL) --no-build-isolation $(BUILD) --editable .
	@touch $@
