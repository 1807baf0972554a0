.PHONY: demo test test-python test-arm lint-python wheel compare evidence

# The tools for the Python package live here.
VENV := target/python

# Builds the command and solves a system.
demo:
	@scripts/require.sh build
	cargo run --release -- solve examples/weak-acid.txt

# Runs every test, with the default linear algebra and with LAPACK. `make test MPI=1` adds those on three ranks.
test:
	@scripts/require.sh build test $(if $(MPI),mpi)
	cargo test --workspace $(if $(MPI),--features mpi)
	cargo test --package zeroset-impls --features lapack --lib
	$(MAKE) test-python

# Installs a wheel of the library that the tests have compiled, and tests it away from the checkout.
test-python: $(VENV)/ready
	rm -rf target/test-wheel
	$(VENV)/bin/maturin build --profile dev --features as-tested$(if $(MPI),$(comma)mpi) --auditwheel skip --out target/test-wheel
	$(VENV)/bin/pip install --quiet --force-reinstall --no-deps target/test-wheel/*.whl
	cd target/test-wheel && $(abspath $(VENV))/bin/pytest --quiet -p no:cacheprovider $(abspath plugins/python/tests)

# Builds for 64-bit Arm Linux, and runs the tests under qemu. `ARGS` selects them, as for `cargo test`. Those that are
# skipped join a program and a plugin of different architectures, or limit the memory, which qemu shares.
ARGS = --workspace --tests
NOT_EMULATED = under_valgrind python_solves template_works within_a_gibibyte failed_allocation
test-arm:
	@scripts/require.sh build arm
	scripts/arm.sh test $(ARGS) -- $(addprefix --skip ,$(NOT_EMULATED))

# Checks all Python code, and the types of the package.
lint-python: $(VENV)/ready
	$(VENV)/bin/ruff format --check --cache-dir target/ruff
	$(VENV)/bin/ruff check --cache-dir target/ruff
	$(VENV)/bin/mypy --cache-dir target/mypy

# Builds the wheel of the Python package into target/wheels.
wheel: $(VENV)/ready
	@scripts/require.sh build
	. $(VENV)/bin/activate && scripts/wheel.sh

$(VENV)/ready: plugins/python/requirements.txt
	@scripts/require.sh python
	python3 -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --requirement $<
	touch $@

# Times the command beside the peers that are installed.
compare:
	@scripts/require.sh build
	cargo build --release
	python3 benches/peers/compare.py

# The long differential runs, and ten minutes of fuzzing for each parser.
evidence:
	@scripts/require.sh build test
	cargo build --release
	scripts/differential.py --count 20000
	scripts/differential_fields.py --count 2600
	scripts/differential_ideals.py --count 10000
	scripts/differential_real.py --count 2000
	scripts/differential_formulas.py --count 2000
	scripts/differential_boxes.py --count 2000
	ZEROSET_FUZZ_SECONDS=600 cargo test --test main fuzz:: -- --nocapture

comma := ,
