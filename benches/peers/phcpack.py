#!/usr/bin/env python3
"""Prints the time of the numerical methods beside PHCpack's blackbox solver (Debian: phcpack).

Usage: phcpack.py [ZEROSET]. Each figure is the least processor time of three runs of a whole process on one thread.
"""

import json
import random
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

BINARY = sys.argv[1] if len(sys.argv) > 1 else str(Path(__file__).parents[2] / "target/release/zeroset")


def katsura(count: int) -> list[str]:
    places = range(1 - count, count)
    equations = ["+".join(f"x{abs(i)}" for i in places) + "-1"]
    for m in range(count - 1):
        equations.append("+".join(f"x{abs(i)}*x{abs(m - i)}" for i in places if abs(m - i) < count) + f"-x{m}")
    return equations


def bivariate(degree: int) -> list[str]:
    numbers, exponents = random.Random(degree), range(degree + 1)

    def term(i: int, j: int) -> str:
        coefficient = numbers.randint(1, 255) * numbers.choice([-1, 1])
        return f"{coefficient:+}" + (f"*x^{i}" if i else "") + (f"*y^{j}" if j else "")

    return ["".join(term(i, j) for i in exponents for j in exponents) for _ in range(2)]


def timed(command: list[str | Path]) -> tuple[float, str]:
    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    before = used()
    output = subprocess.run(command, check=True, capture_output=True, text=True, stdin=subprocess.DEVNULL).stdout
    return used() - before, output


def phcpack(equations: list[str]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        source, result = Path(folder, "system"), Path(folder, "result")
        source.write_text(f"{len(equations)}\n" + "".join(f"{equation};\n" for equation in equations))
        return timed(["phc", "-b", "-0", source, result])[0]


print("| System | Method | Real solutions | zeroset, s | PHCpack, s |\n|---|---|---|---|---|")
for name, equations, side in [("katsura-6", katsura(6), "-2:2"), ("bivariate-12", bivariate(12), "-100:100")]:
    peer = min(phcpack(equations) for _ in range(3))
    for method, flags in [("subdivision", [f"--box={side}"]), ("resultant", []), ("border", [])]:
        command = [BINARY, "solve", "-e", ";".join(equations), "--method", method, "--threads", "1", "--format", "json"]
        seconds, output = min(timed(command + flags) for _ in range(3))
        print(
            f"| {name} | {method} | {len(json.loads(output)['solutions'])} | {seconds:.3f} | {peer:.3f} |", flush=True
        )
