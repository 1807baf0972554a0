#!/usr/bin/env bash
# Runs the programs that were written for the last release, and opens the data that it stored. They lie in the folder
# `released` of the argument. `make test` must have run: it compiles the library and installs the Python package.
set -euo pipefail
shared=$(realpath "$1")
cd "$(dirname "$0")/.."
venv=$PWD/target/python

# As an example of the workspace, the program reuses the library that the tests have compiled.
example=examples/released
trap 'rm -rf "$example"' EXIT
mkdir "$example"
cp "$shared/released/program.rs" "$example/main.rs"
cp -r --no-preserve=mode "$shared/released/stored" "$example"
cargo build --quiet --workspace --features mpi --example released
[[ $(target/debug/examples/released) == ok ]]

(
  cd target/test-wheel
  [[ $("$venv/bin/python" -B "$shared/released/program.py") == ok ]]
  [[ $("$venv/bin/python" -B "$shared/released/stored/open.py") == ok ]]
  PYTHONDONTWRITEBYTECODE=1 "$venv/bin/pytest" --quiet -p no:cacheprovider "$shared/cases/test_package.py"
)
