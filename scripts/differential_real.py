#!/usr/bin/env python3
"""Seeded random systems with inequalities, on which coverings, critical points, a grid of points and z3 must agree.

z3 is left out if it is not installed. Exits 1 if any answers disagree, and prints each such system.
"""

import argparse
import itertools
import math
import operator
import random
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from differential import add, mul, show, value
from runs import argument_parser, ask, examine_all, judge

Polynomial = dict[tuple[int, ...], int]
Condition = tuple[Polynomial, str]
Box = list[tuple[Fraction, Fraction]]

RELATIONS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
KINDS = ["sparse", "tight", "squares", "products", "singular", "conjugate"]
METHODS = [[], ["--real-method", "coverings"], ["--real-method", "critical-points"]]


class Case:
    """Most kinds put a planted point on the boundary of several conditions, where methods go wrong."""

    def __init__(self, seed: int, number: int) -> None:
        self.random = r = random.Random(f"{seed} {number}")
        self.number, self.kind, self.n = number, KINDS[number % len(KINDS)], r.choice([1, 2, 2, 2, 3, 3, 3])
        self.names, self.point = list("xyz"[: self.n]), [r.randint(-1, 1) for _ in range(self.n)]
        polynomials = [getattr(self, self.kind)() for _ in range(r.randint(1, 3))]
        relations = ["=", "=", "<=", ">=", "<=", ">=", "<", ">", "!="]
        self.conditions = [(f, r.choice(relations)) for f in polynomials]
        self.conditions += [(self.sparse(1), r.choice(["!=", "!=", ">", "<="])) for _ in range(r.randint(0, 1))]
        self.objective = self.sparse(2)

    def constant(self, c: int) -> Polynomial:
        return add({(0,) * self.n: c}, {})

    def sparse(self, degree: int = 0) -> Polynomial:
        r, f = self.random, {}
        for _ in range(r.randint(2, 4)):
            factors = [r.randrange(self.n) for _ in range(r.randint(0, degree or [0, 5, 3, 2][self.n]))]
            f[tuple(map(factors.count, range(self.n)))] = r.choice([-3, -2, -1, -1, 1, 1, 2, 3])
        return f

    def tight(self, degree: int = 0) -> Polynomial:
        f = self.sparse(degree)
        return add(f, self.constant(-value(f, self.point, 0)))

    def squares(self) -> Polynomial:
        f, g = self.tight(2 if self.n < 3 else 1), self.tight(1)
        return add(mul(f, f), mul(mul(g, g), self.random.choice([self.constant(1), self.sparse(1)])))

    def products(self) -> Polynomial:
        f = self.tight(1)
        return mul(mul(f, self.random.choice([f, self.constant(1)])), self.sparse(2))

    def singular(self) -> Polynomial:
        """A combination of two polynomials through the point, which vanishes on whole lines."""
        return add(mul(self.tight(1), self.tight(1)), mul(self.tight(1), self.tight(2)))

    def conjugate(self) -> Polynomial:
        """A polynomial that is tight at irrational points."""
        variable = self.random.randrange(self.n)
        root = add({tuple(2 * (k == variable) for k in range(self.n)): 1}, self.constant(-2))
        other = self.random.choice([self.sparse(1), {}])
        return add(mul(root, self.random.choice([root, self.sparse(1)])), mul(other, other))

    def text(self, conditions: list[Condition]) -> str:
        return "\n".join(f"{show(f, self.names)} {relation} 0" for f, relation in conditions)


def run(options: argparse.Namespace, case: Case, conditions: list[Condition], *arguments: str) -> dict:
    flags = ["-", f"--seed={case.number}", f"--variables={','.join(case.names)}"]
    return ask(options, *arguments, *flags, text=case.text(conditions))


def z3(case: Case, conditions: list[Condition]) -> bool | None:
    """Whether there is a solution, if z3 tells."""
    lines = [f"(declare-const {name} Real)" for name in case.names]
    for f, relation in conditions:
        terms = (f"(* 1 {c} {' '.join(x for x, e in zip(case.names, m) for _ in range(e))})" for m, c in f.items())
        lines.append(f"(assert ({relation.replace('!=', 'distinct')} (+ 0 0 {' '.join(terms)}) 0))")
    script = "\n".join(["(set-logic QF_NRA)", *lines, "(check-sat)"])
    answer = subprocess.run(["z3", "-in", "-T:10"], input=script, text=True, capture_output=True, check=False).stdout
    return {"sat": True, "unsat": False}.get(answer.strip())


def boxes(answer: dict, only_isolated: bool = False) -> list[Box]:
    samples = [s for s in answer.get("samples", []) if s.get("isolated") or not only_isolated]
    return [[(Fraction(a), Fraction(b)) for a, b in s["box"]] for s in answer.get("solutions", []) + samples]


def possible_signs(f: Polynomial, box: Box) -> set[int]:
    low = high = Fraction(0)
    for monomial, c in f.items():
        corners = [c * math.prod(x**e for x, e in zip(corner, monomial)) for corner in itertools.product(*box)]
        low, high = low + min(corners), high + max(corners)
    return {sign for sign, is_possible in [(-1, low < 0), (0, low <= 0 <= high), (1, high > 0)] if is_possible}


def fits(box: Box, conditions: list[Condition]) -> bool:
    return all(any(RELATIONS[relation](s, 0) for s in possible_signs(f, box)) for f, relation in conditions)


def meet(a: Box, b: Box) -> bool:
    return all(p[0] <= q[1] and q[0] <= p[1] for p, q in zip(a, b))


def compare_solutions(options: argparse.Namespace, case: Case, tally: Counter) -> Iterator[str]:
    conditions = case.conditions
    decided = [run(options, case, conditions, "solve", "--any", *method) for method in METHODS[:2]]
    sampled = [run(options, case, conditions, "solve", "--real", *method) for method in METHODS]
    tally[sampled[0]["real"]] += 1
    exists = {answer["real"] != "none" for answer in decided + sampled}
    if options.z3 and (verdict := z3(case, conditions)) is not None:
        tally["compared with z3"] += 1
        exists.add(verdict)
    if len(exists) > 1 or len({answer["real"] for answer in sampled}) > 1:
        yield "the methods or z3 differ on how many solutions there are"
    if not all(fits(box, conditions) for answer in decided + sampled for box in boxes(answer)):
        yield "a point is no solution"
    first, *others = (boxes(answer, only_isolated=True) for answer in sampled)
    if any(len(other) != len(first) or not all(any(meet(a, b) for b in other) for a in first) for other in others):
        yield "the isolated points differ"

    # A strict condition keeps its sign on a component, so every realised choice of signs needs a sample.
    def pattern(box: Box) -> tuple[int, ...]:
        return tuple(max(possible_signs(f, box)) for f, relation in conditions if relation == "!=")

    grid = itertools.product([Fraction(k, 2) for k in range(-2, 3)], repeat=case.n)
    known = [box for point in grid if fits(box := [(x, x) for x in point], conditions)]
    patterns = [set(map(pattern, boxes(answer))) for answer in sampled]
    if any(found != set(map(pattern, known)).union(*patterns) for found in patterns):
        yield "a component has no sample"
    if sampled[0]["real"] == "finite" and not all(any(meet(a, b) for b in first) for a in known):
        yield "a solution on the grid is missing"


def compare_optimum(options: argparse.Namespace, case: Case, tally: Counter) -> Iterator[str]:
    def reaches(relation: str, bound: Fraction) -> bool:
        difference = add(mul(case.objective, case.constant(bound.denominator)), case.constant(-bound.numerator))
        conditions = [*case.conditions, (difference, relation)]
        verdict = z3(case, conditions) if options.z3 else None
        return run(options, case, conditions, "solve", "--any")["real"] != "none" if verdict is None else verdict

    best = run(options, case, case.conditions, "minimize", "--objective", show(case.objective, case.names))
    tally[best["outcome"]] += 1
    if "value" not in best:
        is_unbounded = best["outcome"] == "unbounded"
        if reaches("<", Fraction(-(10**6) if is_unbounded else 10**6)) != is_unbounded:
            yield f"the problem is not {best['outcome']}"
        return
    low, high = map(Fraction, best["value"]["box"])
    step = Fraction(1, 10**6)
    if reaches("<", low // step * step) or not reaches("<", (high // step + 1) * step):
        yield "the infimum is another"
    if low == high and reaches("=", low) != (best["outcome"] == "attained"):
        yield f"the infimum is not {best['outcome']}"
    if not all(fits(box, case.conditions) for box in boxes(best)):
        yield "a minimum is no solution"


def examine(options: argparse.Namespace, number: int) -> Counter:
    case, tally = Case(options.seed, number), Counter[str]()
    shown = (
        f"system {number} ({case.kind}):\n{case.text(case.conditions)}\nobjective {show(case.objective, case.names)}"
    )
    return judge(shown, tally, compare_solutions(options, case, tally), compare_optimum(options, case, tally))


def main() -> int:
    parser = argument_parser(__doc__, count=200, timeout=10)
    parser.add_argument("--z3", action=argparse.BooleanOptionalAction, default=bool(shutil.which("z3")))
    return examine_all(parser.parse_args(), examine, "systems")


if __name__ == "__main__":
    sys.exit(main())
