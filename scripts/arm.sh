#!/usr/bin/env bash
# Builds for 64-bit Arm Linux and runs the result under qemu.
#
#   scripts/arm.sh test [ARGUMENTS]   `cargo test` with these arguments
#   scripts/arm.sh count              the instructions that the main kernels take, with NEON and without
set -euo pipefail
cd "$(dirname "$0")/.."

target=aarch64-unknown-linux-gnu
built=$(realpath -m "${CARGO_TARGET_DIR:-target}/$target")
cross=(--locked --target "$target" --features gmp-mpfr-sys/force-cross)
export CC=aarch64-linux-gnu-gcc HOST_CC=cc CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
# This processor has nothing beyond the first version of the architecture, but checksums and ciphers.
export QEMU_CPU=cortex-a72 QEMU_LD_PREFIX=${QEMU_LD_PREFIX:-/usr/aarch64-linux-gnu}

# Cargo starts each test through this. Tests start the command and `cc`, so scripts that suit Arm take their places.
if [[ ${1:-} == emulate ]]; then
  command=$(dirname "$2")/../zeroset
  if [[ -f $command && $(head -c 2 "$command") != '#!' ]]; then
    # After an earlier run, both names may be links to one file, which `mv` refuses.
    rm -f "$command.arm"
    mv "$command" "$command.arm"
    printf '#!/bin/sh\nexec qemu-aarch64 -cpu %s -L "%s" -0 "$0" "%s" "$@"\n' \
      "$QEMU_CPU" "$QEMU_LD_PREFIX" "$(realpath "$command.arm")" >"$command"
    chmod +x "$command"
  fi
  PATH=$built/tools:$PATH exec qemu-aarch64 "${@:2}"
fi

if [[ ! -d $(rustc --print target-libdir --target "$target") ]]; then
  echo "Rust lacks the standard library for Arm. With rustup, run: rustup target add $target" >&2
  exit 1
fi

# Prints the instructions for each unit of each kernel. The emulator lists a block of instructions when it first meets it,
# and then logs its address each time that it runs.
instructions() {
  ZEROSET_ISA=$1 qemu-aarch64 -d in_asm,exec,nochain "$built/release/examples/instructions" 2>&1 | awk -F '[/\t]' '
    /^Trace/ { if (listed) size[$2 ""] = listed; listed = 0; count += size[$2 ""]; next }
    /^0x/ { listed++ }
    /^start/ { count = 0 }
    /^stop/ { printf "| %s | %.2f\n", $2, count / $3 }'
}

case ${1:-} in
  test)
    mkdir -p "$built/tools"
    printf '#!/bin/sh\nexec %s "$@"\n' "$CC" >"$built/tools/cc"
    chmod +x "$built/tools/cc"
    cargo --config "target.$target.runner = ['$PWD/scripts/arm.sh', 'emulate']" test "${cross[@]}" "${@:2}"
    ;;
  count)
    cargo build "${cross[@]}" --release --package zeroset-impls --example instructions
    printf '| Kernel | Portable | NEON |\n|---|--:|--:|\n'
    paste -d ' ' <(instructions portable) <(instructions neon | sed 's/.*|/|/; s/$/ |/')
    ;;
  *)
    echo "usage: scripts/arm.sh test [ARGUMENTS] | count" >&2
    exit 2
    ;;
esac
