# Mutation testing of the files that proofs rest on. It takes hours, and so is no part of `make test`.

MUTANTS_VERSION := 27.1.0
MUTANTS_ROOT := $(TARGET)/cargo-mutants-$(MUTANTS_VERSION)
MUTANTS := $(MUTANTS_ROOT)/bin/cargo-mutants

# `make mutants PROOF_FILES=src/bounds/cholesky.rs` takes one file.
PROOF_FILES ?= $(filter-out %tests.rs,$(wildcard $(addprefix src/,bounds/*.rs solve/*.rs dense/*.rs dense/torsion/*.rs verify/*.rs \
	sparse/schur/*.rs sparse/primary/mod.rs sparse/scaled/mod.rs sparse/scaled/saturate.rs sparse/symmetric/mod.rs sparse/symmetric/recognise.rs \
	auto/invariants/definite.rs auto/invariants/scaled.rs auto/invariants/stages.rs auto/invariants/triangular.rs \
	auto/invariants/block_triangular.rs auto/invariants/contents.rs \
	linear/hermite/kernel.rs linear/hermite/sparse_echelon.rs linear/hermite/unit_pivots.rs linear/by_transforms.rs linear/by_exponent.rs \
	linear/useful_cols.rs linear/zmod_systems.rs modular/binary.rs \
	sparse/lu/*.rs lattice/mod.rs classic/rank.rs modular/crt.rs modular/composite/*.rs modular/congruences.rs modular/prime_power.rs)))

.PHONY: mutants

$(MUTANTS):
	@echo "zsnf: installing cargo-mutants $(MUTANTS_VERSION) into $(MUTANTS_ROOT)"
	env -u CARGO_TARGET_DIR $(CARGO) install --quiet --locked --debug --root $(MUTANTS_ROOT) cargo-mutants@$(MUTANTS_VERSION)

# It builds in a copy of the tree, and lists the survivors in $(TARGET)/mutants.out/missed.txt. Many of those
# change only the speed, so they do not fail the target: status 2 stands for survivors, and 3 for time-outs.
mutants: toolchain $(MUTANTS)
	env -u CARGO_TARGET_DIR $(MUTANTS) mutants --output $(TARGET) $(addprefix --file ,$(PROOF_FILES)) $(ARGS) \
		-- --lib --test api -- --skip limits:: --skip formats:: --skip command:: || [ $$? -eq 2 -o $$? -eq 3 ]
