# The tables and the plot of docs/paper.md.

.PHONY: paper

paper: toolchain
	$(CARGO) run --release --locked --example paper -- docs/entry-size.svg
