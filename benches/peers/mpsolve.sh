#!/usr/bin/env bash
# Prints a table of all complex roots to 64 bits beside MPSolve: whole processes, one thread. Needs mpsolve and python3.
set -euo pipefail
cd "$(dirname "$0")/../.."
[ -n "${ZEROSET:-}" ] || cargo build --quiet --release
python3 - "${ZEROSET:-target/release/zeroset}" <<'PYTHON'
import json, math, random, statistics, subprocess, sys, tempfile, time
from pathlib import Path

def wilkinson(degree):
    product = [1]
    for root in range(1, degree + 1):
        product = [high - root * low for high, low in zip([0] + product, product + [0])]
    return product

def timed(*command):
    start = time.perf_counter()
    output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return time.perf_counter() - start, output

generator = random.Random(2000)
polynomials = {
    "dense-2000": [generator.randint(-2**49, 2**49) for _ in range(2001)],
    "mignotte-400": [-2, 404, -20402] + [0] * 397 + [1],
    "wilkinson-400": wilkinson(400),
    "laguerre-400": [(-1)**k * math.comb(400, k) * math.perm(400, 400 - k) for k in range(401)],
}
print("| Polynomial | zeroset, s | MPSolve, s | Ratio |\n|---|---|---|---|")
ratios = []
with tempfile.TemporaryDirectory() as folder:
    equation, listing = Path(folder, "f.txt"), Path(folder, "f.pol")
    for name, coefficients in polynomials.items():
        degree = len(coefficients) - 1
        equation.write_text("".join(f"{c:+d}*x^{k}" for k, c in enumerate(coefficients) if c))
        listing.write_text(f"Degree={degree};\nMonomial;\nReal;\nInteger;\n\n" + "\n".join(map(str, coefficients)) + "\n")
        ours, answer = timed(sys.argv[1], "roots", equation, "--complex", "--format", "json", "--threads", "1")
        theirs, _ = timed("mpsolve", "-j1", "-Gi", "-o19", listing)
        assert len(json.loads(answer)["complex_solutions"]) == degree
        ratios.append(theirs / ours)
        print(f"| {name} | {ours:.3f} | {theirs:.2f} | {ratios[-1]:.1f} |", flush=True)
print(f"| geometric mean | | | {statistics.geometric_mean(ratios):.1f} |")
PYTHON
