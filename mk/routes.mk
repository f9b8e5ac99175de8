# The differential run on the routes that only larger matrices reach.

TESTS += test-routes

# `make test-routes ROUTE_COUNT=1000` is the long version.
ROUTE_COUNT ?= 14
BOUNDARY_COUNT ?= 6
test-routes: build
	@$(ENSURE) --pypi python-flint passagemath-pari
	$(VENV)/bin/python tests/differential/routes.py $(RELEASE)/$(SHARED) $(ROUTE_COUNT)
	$(VENV)/bin/python tests/differential/boundaries.py $(RELEASE)/$(SHARED) $(BOUNDARY_COUNT)
