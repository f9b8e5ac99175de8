# The speed benchmark of docs/performance.md, and the comparison of answers with FLINT and PARI.

BENCH_PYPI := python-flint passagemath-pari numpy matplotlib
LINBOX_PEER := $(TARGET)/bench/linbox
LINBOX_DEBIAN := g++ pkg-config liblinbox-dev libntl-dev libflint-dev libiml-dev libfplll-dev libopenblas-dev

.PHONY: bench bench-transforms bench-congruence
TESTS += test-differential
LINTS += lint-bench

# `make bench ARGS=--help` lists the options.
bench: build $(LINBOX_PEER)
	@$(ENSURE) time gap-core
	@$(ENSURE) --pypi $(BENCH_PYPI)
	LINBOX_PEER=$(LINBOX_PEER) $(VENV)/bin/python benches/speed/run.py $(ARGS)

bench-transforms: build
	@$(ENSURE) --pypi $(BENCH_PYPI)
	$(VENV)/bin/python benches/speed/transforms.py $(ARGS)

NORM ?= 200009
bench-congruence: build
	@$(ENSURE) --pypi python-flint
	$(VENV)/bin/python benches/speed/congruence.py $(NORM)

$(LINBOX_PEER): benches/speed/linbox.cpp
	@$(ENSURE) $(LINBOX_DEBIAN)
	mkdir -p $(@D)
	$(CXX) -O2 -std=c++17 -Wall -Wextra -Werror $< -o $@ $$(pkg-config --cflags --libs linbox) -lntl -lflint -lmpfr -liml

# `make test-differential COUNT=100000` is the long version.
COUNT ?= 1500
test-differential: build
	@$(ENSURE) --pypi python-flint passagemath-pari
	$(VENV)/bin/python tests/differential/compare.py $(RELEASE)/$(SHARED) $(COUNT)

lint-bench:
	@$(ENSURE) --pypi mypy $(BENCH_PYPI)
	$(VENV)/bin/mypy --strict --ignore-missing-imports --cache-dir $(TARGET)/mypy benches/speed
