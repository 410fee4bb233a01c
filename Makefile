PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test lint conformance lo3 fouten bench

demo: $(VENV)/.product
	$(BIN)/brp-gateway demo

test: $(VENV)/.test
	$(BIN)/pytest --numprocesses=auto --dist=loadfile

lint: $(VENV)/.everything
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

conformance: $(VENV)/.product
	$(BIN)/python ../shared/conformance/run --command $(BIN)/brp-gateway

lo3: $(VENV)/.product
	$(BIN)/python ../shared/lo3/run --command $(BIN)/brp-gateway --known tests/lo3-known.txt conversie mutaties testset

fouten: $(VENV)/.test
	$(BIN)/python ../shared/fouten/run --command $(BIN)/brp-gateway
	$(BIN)/python ../shared/fouten/register --command $(BIN)/brp-gateway

bench: $(VENV)/.product
	$(BIN)/python -m benchmarks $(if $(BASELINE),--baseline "$(BASELINE)")

$(VENV)/.test: EXTRAS = [test]
$(VENV)/.everything: EXTRAS = [test,lint,postgres,dask]
$(VENV)/.product $(VENV)/.test $(VENV)/.everything: pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable '.$(EXTRAS)'
	touch $@
