#!/usr/bin/env bash
# Prints a table of polynomial products beside NTL's zz_pX. Needs a C++ compiler and NTL (libntl-dev).
set -euo pipefail
cd "$(dirname "$0")/../.."
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
"${CXX:-c++}" -O2 -march=native benches/peers/ntl.cpp -o "$folder/ntl" -lntl -lgmp -pthread
cargo bench --quiet --bench kernels -- --output-format bencher '^long_product/' >"$folder/ours"
echo '| Prime | Terms | zeroset, µs | NTL, µs | Ratio |'
echo '|---|---|---|---|---|'
sed -n 's|^test long_product/\([0-9]*\)/\([0-9]*\) .*bench: *\([0-9,]*\) ns.*|\1 \2 \3|p' "$folder/ours" | tr -d , |
  while read -r prime terms ours; do
    echo "$prime $terms $ours $("$folder/ntl" "$prime" "$terms")"
  done | awk '{ printf "| %d | %d | %.1f | %.1f | %.1f |\n", $1, $2, $3 / 1000, $4 / 1000, $4 / $3 }'
