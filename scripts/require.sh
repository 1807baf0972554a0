#!/usr/bin/env bash
# Installs the system packages that the named needs lack: `build` (GMP is compiled from source), `test`, `python`, `mpi`
# and `arm`.
set -euo pipefail

if ! command -v cargo >/dev/null; then
  echo "zeroset needs Rust 1.89 or later: see https://rustup.rs" >&2
  exit 1
fi

missing=()
for need in "$@"; do
  case $need in
    build)
      command -v m4 >/dev/null || missing+=(m4)
      command -v cmp >/dev/null || missing+=(diffutils)
      cc -E -x c - <<<'#include <stdio.h>' >/dev/null 2>&1 || missing+=(gcc libc6-dev)
      ;;
    mpi)
      # mpicc comes with mpirun, also where the headers are missing.
      { mpicc -E -x c - <<<'#include <mpi.h>' && command -v mpirun; } >/dev/null 2>&1 ||
        missing+=(libopenmpi-dev openmpi-bin)
      compgen -G '/usr/lib/llvm-*/lib/libclang.so' >/dev/null || [[ -n ${LIBCLANG_PATH:-} ]] || missing+=(libclang-dev)
      ;;
    test)
      command -v valgrind >/dev/null || missing+=(valgrind)
      command -v python3 >/dev/null || missing+=(python3)
      [[ $(cc -print-file-name=libopenblas.so 2>/dev/null) == /* ]] || missing+=(libopenblas-dev)
      ;;
    arm)
      aarch64-linux-gnu-gcc -E -x c - <<<'#include <stdio.h>' >/dev/null 2>&1 ||
        missing+=(gcc-aarch64-linux-gnu libc6-dev-arm64-cross)
      command -v qemu-aarch64 >/dev/null || missing+=(qemu-user)
      ;;
    python)
      python3 -c 'import ensurepip' >/dev/null 2>&1 || missing+=(python3 python3-venv)
      ;;
    *)
      echo "unknown need: $need" >&2
      exit 2
      ;;
  esac
done

if ((${#missing[@]})); then
  if ! command -v apt-get >/dev/null; then
    echo "Please install these packages (Debian's names) and run the command again: ${missing[*]}" >&2
    exit 1
  fi
  echo "Installing the missing system packages: ${missing[*]}" >&2
  as_root=(env DEBIAN_FRONTEND=noninteractive)
  ((EUID == 0)) || as_root=(sudo "${as_root[@]}")
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${missing[@]}"
fi

[[ -d ${XDG_CACHE_HOME:-$HOME/.cache}/gmp-mpfr-sys ]] ||
  echo "The first build takes some minutes: it compiles GMP and MPFR, which are then cached, and zeroset." >&2
