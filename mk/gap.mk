# The GAP package. It is built in place, as GAP packages are, with the library linked into its kernel module.

GAP ?= gap
GAC ?= gac
GAP_PACKAGE := bindings/gap
GAP_BATCH := $(GAP) -q --quitonbreak
# -r keeps a copy that the user has installed out of the way.
GAP_LOCAL := $(GAP_BATCH) -r -l '$(TARGET)/gap;'
gap_value = $$($(GAP_BATCH) -A -c 'PrintTo("*stdout*", $(1)); QUIT;' </dev/null | tr -d '\\\n')
GAP_PKG_DIR ?= $(call gap_value,GAPInfo.UserGapRoot)/pkg
# A GAP that is not Debian's brings its own headers and packages.
GAP_ENSURE := $(if $(filter-out /usr/bin/gap /bin/gap,$(shell command -v $(GAP))),true,$(ENSURE))
GAP_WARNINGS := -Wall -Wextra

TESTS += test-gap test-gap-in-sage

.PHONY: gap gap-manual install-gap uninstall-gap test-gap-newest bench-gap bench-gap-twins

gap: sealed
	@$(GAP_ENSURE) gap-core gap-dev libgmp-dev
	@mkdir -p $(TARGET)/gap/pkg && ln -sfn $(CURDIR)/$(GAP_PACKAGE) $(TARGET)/gap/pkg/zsnf
	$(MAKE) -s -B -C $(GAP_PACKAGE) GAC='$(GAC)' GAP_ARCH=$(call gap_value,GAPInfo.Architecture) \
		LIBRARY='$(SEALED)' WARNINGS='$(GAP_WARNINGS)'

# $(call build_gap_manual,FOLDER). Without LaTeX, which is a large install, the PDF is made from the HTML.
define build_gap_manual
	@$(GAP_ENSURE) gap-core gap-autodoc
	rm -rf $(1)/doc $(1)/tst/zsnf[0-9]*.tst
	cd $(1) && log=$$($(GAP_LOCAL) -A makedoc.g </dev/null 2>&1) || { echo "$$log"; exit 1; }
	@cd $(1)/doc && [ -f manual.pdf ] || \
	{ $(ENSURE) htmldoc && htmldoc --quiet --webpage --charset utf-8 -f manual.pdf chap[0-9].html; } || \
	echo "zsnf: the GAP manual has no PDF version" >&2
endef

gap-manual: gap
	$(call build_gap_manual,$(GAP_PACKAGE))

# The copy keeps the built library, so that its own Makefile can build the module for a later GAP without Rust.
install-gap: gap-manual
	@folder="$(GAP_PKG_DIR)/zsnf" && rm -rf "$$folder" && mkdir -p "$$folder/libzsnf" && \
	cp -R $(GAP_PACKAGE)/* $(LICENCES) "$$folder" && cp -R $(SEALED) include "$$folder/libzsnf" && \
	echo "zsnf: installed the GAP package in $$folder"

uninstall-gap:
	rm -rf "$(GAP_PKG_DIR)/zsnf"

test-gap: GAP_WARNINGS += -Werror
test-gap: gap-manual
	@$(GAP_ENSURE) gap-hap gap-fga
	grep -q 'Version := "$(VERSION)"' $(GAP_PACKAGE)/PackageInfo.g
	$(GAP_LOCAL) $(GAP_PACKAGE)/tst/testall.g </dev/null
	scripts/readme-block gap >$(TARGET)/gap/readme.tst
	$(GAP_LOCAL) -c 'QuitGap(Test("$(TARGET)/gap/readme.tst", rec(compareFunction := "uptowhitespace")));' </dev/null
	python3 $(GAP_PACKAGE)/tst/session.py '$(GAP)' '$(MAKE)'

# Debian's Sage embeds Debian's GAP, which the module is built for by default.
test-gap-in-sage: gap
	@$(ENSURE) sagemath
	DOT_SAGE=$(TARGET)/gap/dot-sage /usr/bin/sage -python $(GAP_PACKAGE)/tst/embedded.py $(TARGET)/gap

# Not part of `make test`: it depends on two sources of the newest GAP that agree.
test-gap-newest: gap-manual
	@$(ENSURE) --pypi passagemath-gap
	tests/dist/newest-gap.sh $(TARGET)/gap-newest $(VENV) $(SEALED)
	$(VENV)/bin/python $(GAP_PACKAGE)/tst/embedded.py $(TARGET)/gap-newest

bench-gap-twins: gap
	$(GAP_LOCAL) $(GAP_PACKAGE)/tst/benchmark_twins.g </dev/null

bench-gap: bench-gap-twins
	@$(GAP_ENSURE) gap-hap
	$(GAP_LOCAL) -o 8g $(GAP_PACKAGE)/tst/benchmark.g </dev/null
	$(GAP_LOCAL) -o 8g $(GAP_PACKAGE)/tst/benchmark_scripts.g </dev/null
