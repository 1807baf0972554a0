#!/usr/bin/env bash
# Makes the pictures of this folder. First run `cargo build --release --workspace --exclude zeroset-python --examples --lib --bins`.
set -euo pipefail
cd "$(dirname "$0")"
built=../../target/release
zeroset=$built/zeroset

"$zeroset" curve -e '5x^4 y - 2x^6 - 4x^2 y^2 + y^3 + y^5 - 2y^4 x^2 - y^4 + 2x^2 y^3' -o singular.svg
"$zeroset" curve -e '144(x^4 + y^4) - 225(x^2 + y^2) + 350x^2 y^2 + 81' -e '(x^2 + y^2)^3 = 4x^2 y^2' -e '4x y = 1' \
  --method subdivision --box=-1.2:1.2 -o arrangement.svg
"$zeroset" curve -e 'y^2 = x^3 - x^2 - 384x - 2772' -o tiny-oval.svg
"$zeroset" solve --real -e 'x^3 + p*x + q = 0, x > 0' --parameters p,q -o regions.svg
"$zeroset" curve -e 'u*(1 + v^2) = k, v*(1 + u^2) = 4, u > 0' --project k,u -o bifurcation.svg

barth='4(1.618^2 x^2 - y^2)(1.618^2 y^2 - z^2)(1.618^2 z^2 - x^2) = 4.236(x^2 + y^2 + z^2 - 1)^2'
"$zeroset" surface -e "$barth" --box=-1.8:1.8 --resolution 32 -o barth.svg
"$zeroset" curve -e "$barth" --polar z --box=-2:2 -o barth-polar.svg

"$zeroset" intersect ../../examples/pipes.obj --tolerance 1e-6 -o pipes.svg

"$built/examples/modeller" ../../plugins/modeller/scene.txt scene "$built"/libzeroset_{solvers,shapes}.so
rm scene.obj
