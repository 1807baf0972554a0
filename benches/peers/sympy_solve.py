#!/usr/bin/env python3
"""Gives the same SymPy expressions to `zeroset.solve` and `sympy.solve`, and prints a Markdown table.

The real solutions are compared. Each solver runs in a fresh process, and its time leaves out the imports.
"""

import argparse
import math
import multiprocessing
import time
from collections.abc import Callable
from multiprocessing.connection import Connection

import sympy
import systems
import zeroset

Points = list[list[float]]
Solver = Callable[[list[sympy.Expr], list[sympy.Symbol]], tuple[float, Points]]

TEXTS = {
    "Two lines": "x + y - 3, x - y - 1",
    "A circle and a line": "x**2 + y**2 - 4, y - x - 1",
    "Two circles": "x**2 + y**2 - 9, (x - 2)**2 + (y - 1)**2 - 4",
    "A circle and a hyperbola": "x**2 + y**2 - 4, x*y - 1",
    "Two general conics": "3*x**2 + 2*x*y + 5*y**2 - x - 7, x**2 - 4*x*y - y**2 + 3*y + 1",
    "A circle and a cubic": "x**2 + y**2 - 4, y - x**3 + 3*x - 1/2",
    "Two cubics": "x**3 - 2*x*y + y**2 - 1, y**3 + x**2*y - 3*x + 1",
    "Tangent curves": "y - x**2, x**2 + (y - 1/2)**2 - 1/4",
    "No real solution": "x**2 + y**2 - 1, x + y - 3",
    "Three spheres": "x**2 + y**2 + z**2 - 9, (x - 3)**2 + y**2 + z**2 - 4, x**2 + (y - 2)**2 + (z - 1)**2 - 7",
    "Power sums": "x + y + z - 1, x**2 + y**2 + z**2 - 7, x**3 + y**3 + z**3 - 4",
    "Three quadrics": "x**2 + y + z - 1, x + y**2 + z - 1, x + y + z**2 - 1",
    "Himmelblau's gradient": "4*x*(x**2 + y - 11) + 2*(x + y**2 - 7), 2*(x**2 + y - 11) + 4*y*(x + y**2 - 7)",
    "Lorenz's equilibria": "10*(y - x), x*(28 - z) - y, x*y - 8*z/3",
    "Nearest point of an ellipse": "x**2/9 + y**2/4 - 1, x - 4 - t*x/9, y - 3 - t*y/4",
    "A quintic": "x**5 - x - 1",
    "A cubic with three real roots": "x**3 - 3*x + 1",
    "Resistors": "x + y - 10, 1/x + 1/y - 1/2",
    "A weak acid": "h*a/(1/10 - a) - 175/10**7, h - a - 1/(10**14*h)",
    "A false root": "sqrt(x + 2) + x",
    "Two square roots": "sqrt(x) + y - 7, x + sqrt(y) - 11",
    "Crossed ladders": "1/sqrt(9 - x**2) + 1/sqrt(4 - x**2) - 1",
}
FAMILIES = "katsura-3 katsura-4 katsura-6 cyclic-3 cyclic-5 eco-5 noon-3 reimer-3".split()

# SymPy's radicals for a real number can have an imaginary part of the size of the rounding.
DIGITS, ROUNDING = 40, 1e-25


def ours(equations: list[sympy.Expr], names: list[sympy.Symbol]) -> tuple[float, Points]:
    start = time.perf_counter()
    found = zeroset.solve(equations, names)
    return time.perf_counter() - start, [[float(solution[name]) for name in names] for solution in found]


def theirs(equations: list[sympy.Expr], names: list[sympy.Symbol]) -> tuple[float, Points]:
    start = time.perf_counter()
    found = sympy.solve(equations, names, dict=True)
    seconds = time.perf_counter() - start
    points = [[complex(solution[name].evalf(DIGITS)) for name in names] for solution in found]
    return seconds, [[z.real for z in point] for point in points if all(abs(z.imag) < ROUNDING for z in point)]


def report(solver: Solver, text: str, pipe: Connection) -> None:
    equations = sympy.sympify(f"[{text}]")
    names = sorted(set().union(*(equation.free_symbols for equation in equations)), key=str)
    solver([names[0] - 1], names[:1])
    try:
        pipe.send(solver(equations, names))
    except Exception as error:
        pipe.send(type(error).__name__)


def run(solver: Solver, text: str, timeout: float) -> tuple[float, Points] | str:
    """The seconds and the real solutions, or why there are none."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.Process(target=report, args=(solver, text, sender))
    process.start()
    result = receiver.recv() if receiver.poll(timeout) else f"none in {timeout:g} s"
    process.kill()
    process.join()
    return result


def verdict(own: Points, other: Points) -> str:
    shared = sum(any(math.dist(p, q) <= 1e-9 * math.hypot(*p) for q in other) for p in own)
    if shared == len(own) == len(other):
        return "the same"
    return f"misses {len(own) - shared}" + (f", adds {len(other) - shared}" if len(other) > shared else "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--timeout", type=float, default=20, help="seconds for one run")
    timeout = parser.parse_args().timeout
    texts = TEXTS | {name: systems.text(name, 0).split("\n", 2)[2].replace("\n", "") for name in FAMILIES}
    print("| System | Real solutions | zeroset, ms | SymPy, ms | SymPy's answer |\n|---|--:|--:|--:|---|")
    for name, text in texts.items():
        own, other = run(ours, text, timeout), run(theirs, text, timeout)
        if isinstance(own, str):
            raise SystemExit(f"zeroset on {name}: {own}")
        rest = f"| {other}" if isinstance(other, str) else f"{1000 * other[0]:,.0f} | {verdict(own[1], other[1])}"
        print(f"| {name} | {len(own[1])} | {1000 * own[0]:.1f} | {rest} |", flush=True)


if __name__ == "__main__":
    main()
