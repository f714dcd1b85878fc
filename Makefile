# Every target installs what it needs into $(ENV): from conda-forge, with IPOPT, Bonmin and cyipopt, where
# micromamba, mamba or conda is present, and otherwise into a plain venv with IPOPT's library from pip.
ENV ?= .env
export PYTHON ?= python3
CONDA ?= $(firstword $(foreach tool,micromamba mamba conda,$(shell command -v $(tool))))
BIN := $(abspath $(ENV))/bin
RUN := PATH="$(BIN):$$PATH"
SOURCES := pyproject.toml setup.py $(wildcard nlpresolve/*/*.pyx nlpresolve/*/*.pxd nlpresolve/*/*.h nlpresolve/*/*.cpp)

.PHONY: demo test lint bench reproduce wheel wine clean

demo: $(ENV)/.installed
	$(RUN) python -m benchmarks.demo

test: $(ENV)/.tools
	$(RUN) python -m pytest -n 2 --dist worksteal $(ARGS)

lint: $(ENV)/.tools
	$(RUN) ruff check .
	$(RUN) ruff format --check .
	$(RUN) mypy
	$(RUN) mypy --platform win32 --package nlpresolve._system

bench: $(ENV)/.tools
	$(RUN) python -m benchmarks.overhead $(ARGS)

reproduce: $(ENV)/.tools
	$(RUN) OMP_NUM_THREADS=1 python -m benchmarks.reproduce $(ARGS)

wheel:
	bash .ci/wheel dist

wine:
	bash .ci/wine $(ARGS)

clean:
	rm -rf "$(ENV)" build dist nlpresolve.egg-info nlpresolve/*/*.so

$(ENV)/bin/python:
ifeq ($(CONDA),)
	$(PYTHON) -m venv "$(ENV)"
else
	"$(CONDA)" create --yes --quiet --prefix "$(abspath $(ENV))" --override-channels --channel conda-forge \
		python=3.12 pip numpy scipy ipopt cyipopt coin-or-bonmin
endif

$(ENV)/.installed: $(SOURCES) | $(ENV)/bin/python
	"$(BIN)/python" -m pip install --quiet --editable ".[ipopt,pyomo]"
	touch "$@"

$(ENV)/.tools: $(SOURCES) | $(ENV)/bin/python
	"$(BIN)/python" -m pip install --quiet --editable ".[test]"
	touch "$@" "$(ENV)/.installed"
