.PHONY: demo test compare

# Builds the command and solves a system.
demo:
	@scripts/require.sh build
	cargo run --release --quiet -- solve examples/circle-and-cubic.txt

# Runs every test, with the default linear algebra and with LAPACK.
test:
	@scripts/require.sh build lapack
	cargo test --workspace
	cargo test --package zeroset-impls --features lapack --lib

# Times the command beside the peers that are installed.
compare:
	@scripts/require.sh build
	cargo build --release
	python3 benches/peers/compare.py
