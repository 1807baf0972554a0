#!/usr/bin/env bash
# Builds a wheel for other machines than this one into target/wheels. `make wheel` runs it, with maturin on the path.
set -euo pipefail
cd "$(dirname "$0")/.."

# The oldest glibc that the wheel runs on: that of Red Hat Enterprise Linux 8, which many clusters have.
glibc=2.28
# Zig's linker accepts other flags from version to version.
zig=0.17.1

# GMP chooses its assembly at run time, but its C code uses whatever the building processor has, such as lzcnt. So its
# configure script is told of a plain processor, and what other builds have compiled or cached is not used.
ac_cv_build=$(rustc --print host-tuple)
export ac_cv_build CARGO_TARGET_DIR=$PWD/target/portable GMP_MPFR_SYS_CACHE=$PWD/target/portable/gmp

flags=(--release --out target/wheels)
if [[ $ac_cv_build == *-linux-gnu ]]; then
  # Zig brings the headers and symbols of the old glibc. Maturin links with it, but GMP and MPFR read only CC.
  python3 -m pip install --quiet "ziglang==$zig"
  PATH=$(python3 -c 'import ziglang; print(ziglang.__path__[0])'):$PATH
  export CC="zig cc -target ${ac_cv_build%%-*}-linux-gnu.$glibc"
  flags+=(--zig --compatibility "manylinux_${glibc/./_}")
fi
maturin build "${flags[@]}"
