#!/usr/bin/env python3
"""Times `zeroset curve` on dense random curves, the sweep beside CGAL's curve analysis (Debian: libcgal-dev).

Prints whole-process processor seconds on one thread. Both programs must stop at equally many vertical lines.
"""

import argparse
import json
import os
import random
import resource
import subprocess
import tempfile
from math import comb, isqrt
from pathlib import Path

HERE = Path(__file__).resolve().parent


def dense(degree: int, bits: int, tensor: bool = False) -> list[tuple[int, int, int]]:
    """The terms (i, j, c) of a curve of this total degree, or of this degree in each variable."""
    draw = random.Random(degree).randint
    powers = [(i, j) for i in range(degree + 1) for j in range(degree + 1 - (0 if tensor else i))]
    return [(i, j, draw(-(2**bits), 2**bits)) for i, j in powers]


def equation(terms: list[tuple[int, int, int]]) -> str:
    return "".join(f"{c:+}*x^{i}*y^{j}" for i, j, c in terms)


def timed(command: list[str], text: str) -> tuple[float, str]:
    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    start = used()
    output = subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout
    return used() - start, output


def curve(binary: str, text: str, *flags: str) -> tuple[float, dict]:
    seconds, output = timed([binary, "curve", "-", "--format", "json", "--threads", "1", *flags], text)
    return seconds, json.loads(output)


def sweep(binary: str, cgal: str | None, degrees: list[int]) -> None:
    print("| Degree | Critical points | zeroset, s | CGAL, s | Ratio |\n|---|---|---|---|---|")
    for degree in degrees:
        terms = dense(degree, 10)
        ours, graph = curve(binary, equation(terms))
        theirs, output = timed([cgal], "".join(f"{i} {j} {c}\n" for i, j, c in terms))
        critical = sum(vertex["kind"] == "critical" for vertex in graph["vertices"])
        if critical != int(output.split()[1]):
            raise SystemExit(f"degree {degree}: {critical} critical points, but CGAL has {output}")
        print(f"| {degree} | {critical} | {ours:.3f} | {theirs:.2f} | {theirs / ours:.0f} |", flush=True)


def subdivision(binary: str) -> None:
    # Binomial weights give a random curve many more ovals.
    weighted = [(i, j, c * isqrt(comb(47, i) * comb(47, j))) for i, j, c in dense(47, 256, True)]
    curves = {
        "uniform coefficients": equation(dense(47, 300, True)),
        "binomial weights": equation(weighted),
        "Haas's discriminant (180 bits)": (HERE / "haas-discriminant.txt").read_text(),
        "two curves, degrees 23 and 24": ";".join(equation(dense(degree, 150, True)) for degree in (23, 24)),
    }
    print("| Degree 47 in x and y, 300 bits | Components | Singular points | Seconds |\n|---|---|---|---|")
    for name, text in curves.items():
        seconds, graph = curve(binary, text, "--method", "subdivision", "--box=-3:3")
        singular = sum(vertex["kind"] == "singular" for vertex in graph["vertices"])
        print(f"| {name} | {graph['components']} | {singular} | {seconds:.2f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("method", choices=["sweep", "subdivision"])
    parser.add_argument("--binary", default=HERE / "../../target/release/zeroset")
    parser.add_argument("--cgal", help="cgal.cpp, already compiled")
    parser.add_argument("--degrees", type=int, nargs="+", default=[10, 20, 30])
    options = parser.parse_args()
    if options.method == "subdivision":
        return subdivision(options.binary)
    with tempfile.TemporaryDirectory() as folder:
        cgal = options.cgal or Path(folder, "cgal")
        if not options.cgal:
            flags = ["-O2", "-DNDEBUG", "-std=c++17", "-o", cgal, "-lmpfr", "-lgmp"]
            subprocess.run([os.environ.get("CXX", "c++"), HERE / "cgal.cpp", *flags], check=True)
        sweep(options.binary, cgal, options.degrees)


if __name__ == "__main__":
    main()
