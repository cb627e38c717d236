PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
EDITABLE := $(PIP) --no-build-isolation --editable
NATIVE_SOURCES := $(shell find firmware host/bindings host/kernels -name '*.cpp' -o -name '*.h')

.PHONY: demo test lint check-wheel format build clean

demo: build
	$(BIN)/steadybeat demo

test: build $(VENV)/.test-tools
	$(BIN)/pytest -n auto

build: $(VENV)/.built

lint: build $(VENV)/.test-tools $(VENV)/.lint-tools
	BIN=$(BIN) .ci/lint

check-wheel: $(VENV)/.build-tools
	BIN=$(BIN) .ci/check-wheel

format: $(VENV)/.lint-tools
	$(BIN)/ruff format .
	$(BIN)/clang-format -i $$(git ls-files -co --exclude-standard '*.cpp' '*.h' \
	  ':!firmware/generated' ':!tests/released/[0-9]*')

clean:
	rm -rf build .pio $(VENV)

$(VENV)/.build-tools: constraints.txt
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(PIP) scikit-build-core nanobind cmake ninja
	touch $@

$(VENV)/.built: $(VENV)/.build-tools pyproject.toml CMakeLists.txt $(NATIVE_SOURCES)
	@echo "Building Steadybeat in $(VENV) ..."
	$(EDITABLE) .
	touch $@

$(VENV)/.test-tools: pyproject.toml | $(VENV)/.built
	$(EDITABLE) '.[train,lab,flash,test]'
	touch $@

$(VENV)/.lint-tools: pyproject.toml | $(VENV)/.built
	$(EDITABLE) '.[lint]'
	touch $@

-include benchmarks/*.mk
