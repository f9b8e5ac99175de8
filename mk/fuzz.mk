# make fuzz: runs each target in fuzz/ for FUZZ_SECONDS. It is not part of `make test`.

FUZZ_TARGETS ?= readers strategy c_api
FUZZ_SECONDS ?= 180
# Any other sanitizer, such as `address`, needs a nightly toolchain or RUSTC_BOOTSTRAP=1.
FUZZ_SANITIZER ?= none
FUZZ_BUILD := $(TARGET)/fuzz

LINTS += lint-fuzz

.PHONY: fuzz

$(FUZZ_BUILD)/bin/cargo-fuzz:
	@echo "zsnf: installing cargo-fuzz into $(FUZZ_BUILD)"
	env -u CARGO_TARGET_DIR $(CARGO) install --quiet --debug --root $(FUZZ_BUILD) cargo-fuzz

# The corpus stays under target/ for the next run; an input that fails is saved in fuzz/artifacts/.
fuzz: toolchain fuzz/Cargo.lock $(FUZZ_BUILD)/bin/cargo-fuzz
	@$(ENSURE) g++
	for name in $(FUZZ_TARGETS); do mkdir -p $(FUZZ_BUILD)/corpus/$$name && \
		$(FUZZ_BUILD)/bin/cargo-fuzz run --sanitizer $(FUZZ_SANITIZER) --codegen-units 16 --target-dir $(FUZZ_BUILD) \
		$$name $(FUZZ_BUILD)/corpus/$$name -- -dict=fuzz/targets/$$name.dict -max_len=1024 -len_control=20 \
		-timeout=10 -max_total_time=$(FUZZ_SECONDS) || exit; done

# Starting from the library's lock file keeps both on the same versions, so they share builds.
fuzz/Cargo.lock: Cargo.lock
	cp $< $@

# Clippy links nothing, so it is spared compiling libFuzzer.
lint-fuzz: toolchain fuzz/Cargo.lock
	$(CARGO) fmt --check --manifest-path fuzz/Cargo.toml
	CUSTOM_LIBFUZZER_PATH=$(FUZZ_BUILD)/libunused.a $(CARGO) clippy --manifest-path fuzz/Cargo.toml -- -D warnings
