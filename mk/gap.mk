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

TESTS += test-gap

.PHONY: gap gap-manual install-gap uninstall-gap bench-gap

gap: sealed
	@$(GAP_ENSURE) gap-core gap-dev libgmp-dev
	@mkdir -p $(TARGET)/gap/pkg && ln -sfn $(CURDIR)/$(GAP_PACKAGE) $(TARGET)/gap/pkg/zsnf
	cd $(GAP_PACKAGE) && bin=bin/$(call gap_value,GAPInfo.Architecture) && mkdir -p $$bin && \
	$(GAC) -d src/*.c -o $$bin/zsnf.so -p '-I$(CURDIR)/include -fvisibility=hidden $(GAP_WARNINGS)' \
		-L '$(SEALED) -Wl,--exclude-libs,ALL -lpthread -ldl -lm' >/dev/null

# Without LaTeX, which is a large install, the PDF is made from the HTML.
gap-manual: gap
	@$(GAP_ENSURE) gap-autodoc
	rm -rf $(GAP_PACKAGE)/doc $(GAP_PACKAGE)/tst/zsnf*.tst
	cd $(GAP_PACKAGE) && log=$$($(GAP_LOCAL) -A makedoc.g </dev/null 2>&1) || { echo "$$log"; exit 1; }
	@cd $(GAP_PACKAGE)/doc && [ -f manual.pdf ] || \
	{ $(ENSURE) htmldoc && htmldoc --quiet --webpage --charset utf-8 -f manual.pdf chap[0-9].html; } || \
	echo "zsnf: the GAP manual has no PDF version" >&2

install-gap: gap-manual
	@folder="$(GAP_PKG_DIR)/zsnf" && rm -rf "$$folder" && mkdir -p "$$folder" && \
	cp -r $(GAP_PACKAGE)/* COPYING COPYING.LESSER "$$folder" && echo "zsnf: installed the GAP package in $$folder"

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

bench-gap: gap
	@$(GAP_ENSURE) gap-hap
	$(GAP_LOCAL) -o 8g $(GAP_PACKAGE)/tst/benchmark.g </dev/null
