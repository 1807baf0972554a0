.PHONY: demo test compare evidence

# Builds the command and solves a system.
demo:
	@scripts/require.sh build
	cargo run --release --quiet -- solve examples/circle-and-cubic.txt

# Runs every test, with the default linear algebra and with LAPACK. `make test MPI=1` adds those on three ranks.
test:
	@scripts/require.sh build test $(if $(MPI),mpi)
	cargo test --workspace $(if $(MPI),--features mpi)
	cargo test --package zeroset-impls --features lapack --lib

# Times the command beside the peers that are installed.
compare:
	@scripts/require.sh build
	cargo build --release
	python3 benches/peers/compare.py

# The long differential run, and ten minutes of fuzzing for each parser.
evidence:
	@scripts/require.sh build test
	cargo build --release
	scripts/differential.py --count 20000
	ZEROSET_FUZZ_SECONDS=600 cargo test --test main fuzz:: -- --nocapture
