PYTHON ?= python3
BIN := .venv/bin
NB ?= $(wildcard notebooks/*.ipynb)

.PHONY: lab test test-browser lint refresh bench binder

lab: .venv/.has-package  ## Open the first lesson in JupyterLab
	$(BIN)/python -m jupyterlab --LabApp.default_url=/lab/tree/notebooks/00_start_here.ipynb $(ARGS)

test: .venv/.has-test  ## Run the tests, and compare each lesson with its stored outputs
	$(BIN)/python -m pytest --nbval --nbval-current-env -n auto --dist loadfile $(ARGS)

test-browser: .venv/.has-test  ## Run the lessons in JupyterLab in Chromium
	$(BIN)/python -m pytest tests/browser $(ARGS)

lint: .venv/.has-test
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy

refresh: .venv/.has-package  ## Store fresh outputs in all lessons, or in NB=notebooks/NAME.ipynb
	$(BIN)/python tools/refresh.py $(NB)

bench: .venv/.has-bench
	$(BIN)/python benchmarks/run.py
	$(BIN)/python benchmarks/widget.py

binder:  ## Print the Binder links for the git remote, or for REPO=OWNER/NAME
	@$(PYTHON) tools/binder_links.py $(REPO)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or newer is needed: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.has-package: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/.has-test: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[test]'
	@touch $@ .venv/.has-package

# The widget benchmark drives a browser, so it needs the test extra too.
.venv/.has-bench: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[test,bench]'
	@touch $@ .venv/.has-test .venv/.has-package
