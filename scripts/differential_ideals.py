#!/usr/bin/env python3
"""Seeded random polynomials and ideals, on whose factors, resultants, components and operations Singular must agree.

Both programs get the same question. Singular then reads the answer of zeroset and compares, so no form matters.
Without Singular, only failures of zeroset show. Exits 1 if any answers disagree, and prints each such case.
"""

import argparse
import functools
import random
import shlex
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

from differential import SINGULAR_SECONDS, Case, Terms, add, mul, show
from runs import argument_parser, ask, examine_all, judge

# The characteristic, the polynomial of an extension in `a`, and whether there is a parameter `a`.
FIELDS = [
    (0, "", False),
    (2, "", False),
    (32003, "", False),
    (0, "a^2-2", False),
    (3, "", False),
    (0, "", False),
    (0, "", True),
    (7, "", False),
    (2, "a^2+a+1", False),
]
KINDS = ["factor", "decompose", "resultant", "decompose", "operations", "radical", "decompose"]
PRELUDE = """LIB "primdec.lib"; option(redSB);
proc same(ideal i, ideal j) { return(size(reduce(i, std(j))) == 0 && size(reduce(j, std(i))) == 0); }
proc check(int holds, string fault) { if (!holds) { print("@" + fault); } }"""

Run = Callable[..., dict[str, Any]]


class Question(Case):
    """It takes its random polynomials from `Case`. The last of its names may belong to the field."""

    def __init__(self, seed: int, number: int) -> None:
        self.random, self.seed = random.Random(f"ideals {seed} {number}"), number
        self.p, self.modulus, self.has_parameter = FIELDS[number % len(FIELDS)]
        self.kind, is_plain = KINDS[number % len(KINDS)], not (self.modulus or self.has_parameter)
        self.variables = list("xyzwv"[: self.random.choice([2, 3, 3, 4, 4, 5] if is_plain else [2, 3])])
        self.names = self.variables + ["a"] * (not is_plain)
        self.n = len(self.names)
        self.flags = ["--variables", ",".join(self.variables), "--characteristic", str(self.p)]
        self.flags += ["--extension", self.modulus] * bool(self.modulus) + ["--parameters", "a"] * self.has_parameter
        field = self.p if is_plain else f"({self.p}, a)"
        self.ring = f"ring r = {field}, ({','.join(self.variables)}), dp; short = 0;"
        self.ring += f" minpoly = {self.modulus};" * bool(self.modulus)

    def small(self, degree: int, terms: int = 3) -> Terms:
        return add({m: c % 11 - 5 or 1 for m, c in self.polynomial(degree, terms).items()}, {})

    def texts(self, polynomials: list[Terms]) -> str:
        return ", ".join(show(f, self.names) for f in polynomials)

    def ideal(self) -> str:
        """Sparse, or a product of ideals, or with squares, or with quadrics whose roots may depend on each other."""
        r, n = self.random, len(self.variables)
        some = lambda count, degree: [self.small(degree) for _ in range(count)]
        shape = r.randrange(4)
        if shape == 0:
            system = some(r.randint(2, n), 3)
        elif shape == 1:
            system = [mul(f, g) for first in [some(2, 2)] for g in some(r.randint(1, n), 1 + (n < 4)) for f in first]
        elif shape == 2:
            system = [mul(f, r.choice([f, self.small(1)])) for f in some(r.randint(2, max(2, n - 1)), 2)]
        else:
            radicand, squares = self.small(2), (mul(f, f) for f in some(n, 1))
            system = [add(self.power(k, 2), mul(radicand, next(squares))) for k in range(r.randint(2, min(3, n)))]
        return self.texts(self.mixed_mildly(system))

    def mixed_mildly(self, system: list[Terms]) -> list[Terms]:
        """Other generators of the same ideal, which hide its products."""
        return [add(f, g) for f, g in zip(system, [*system[1:], {}])]

    def factor(self, run: Run) -> str:
        factors = [self.small(3, 4) for _ in range(self.random.randint(1, 3))]
        text = self.texts([functools.reduce(mul, factors + factors[: self.random.randint(0, 1)])])
        (found,) = run("factor", "-e", text)["factorizations"]
        product = "*".join(
            [f"({found['constant']})", *(f"({f['polynomial']})^{f['multiplicity']}" for f in found["factors"])]
        )
        return f"""poly f = {text}; check(f == {product}, "the product differs");
            if (deg(f) > 0) {{ check(size(factorize(f, 1)) == {len(found["factors"])}, "other factors"); }}"""

    def resultant(self, run: Run) -> str:
        f, g = (self.texts([add(self.small(4, 6), self.power(0, 5 - k))]) for k in (0, self.random.randint(0, 3)))
        value = run("resultant", "-e", f"({f})/5, {g}", "--eliminate", "x")["polynomial"]
        script = f'poly f = {f}; poly g = {g}; check(resultant(f/5, g, x) == {value}, "another resultant");'
        # Its degree is 5, which is no characteristic here, and it is monic.
        value = run("discriminant", "-e", f"11*({f})", "--eliminate", "x")["polynomial"]
        return script + f'check(resultant(11*f, diff(11*f, x), x) == 11*({value}), "another discriminant");'

    def decompose(self, run: Run) -> str:
        text = self.ideal()
        found = run("decompose", "-e", text)["components"]
        script = f"""ideal i = {text}; list known; int k; int matches;
            if (dim(std(i)) >= 0) {{ known = minAssGTZ(i); }}
            check(size(known) == {len(found)}, "another number of components");"""
        for component in found:
            script += f"""i = std(ideal({listed(component["basis"])})); matches = 0;
                for (k = 1; k <= size(known); k++) {{ matches = matches + same(i, known[k]); }}
                check(matches == 1, "another component");
                check(dim(i) == {component["dimension"]} && mult(i) == {component["degree"]}, "another size");"""
        return script

    def radical(self, run: Run) -> str:
        text, f = self.ideal(), self.texts([self.small(1)])
        basis = run("radical", "-e", text)["basis"]
        members = run("member", "-e", text, "--radical", "-p", f"{listed(basis[-1:])}, {f}")["members"]
        return f"""ideal i = std(radical(ideal({text}))); check(same(i, ideal({listed(basis)})), "another radical");
            check({int(members[0])} && (reduce(poly({f}), i) == 0) == {int(members[1])}, "other members");"""

    def operations(self, run: Run) -> str:
        text, other, f = self.ideal(), self.texts([self.small(2), self.small(1)]), self.texts([self.small(5, 6)])
        meet = run("intersect-ideals", "-e", text, "--with", other)["basis"]
        (form,) = run("reduce", "-e", text, "-p", f)["normal_forms"]
        members = run("member", "-e", text, "-p", f"{f}, {f} - ({form})")["members"]
        left = run("groebner", "-e", text, "--eliminate", "y")["basis"]
        return f"""ideal i = {text}; poly f = reduce(poly({f}), std(i));
            check(same(intersect(i, ideal({other})), ideal({listed(meet)})), "another intersection");
            check(f == {form}, "another normal form");
            check((f == 0) == {int(members[0])} && {int(members[1])}, "other members");
            check(same(eliminate(i, y), ideal({listed(left)})), "another elimination");"""


def listed(polynomials: list[str]) -> str:
    return ", ".join(polynomials) or "0"


def compare(options: argparse.Namespace, question: Question, tally: Counter[str]) -> Iterator[str]:
    """Yields each disagreement, and then the commands that led to them."""
    commands = []

    def run(*arguments: str) -> dict[str, Any]:
        command = [*arguments, *question.flags, f"--seed={question.seed}"]
        commands.append(shlex.join(["zeroset", *command]))
        return ask(options, *command)

    script = getattr(question, question.kind)(run)
    if not shutil.which("Singular"):
        return
    text = "\n".join([PRELUDE, question.ring, script, "quit;"])
    try:
        done = subprocess.run(
            ["Singular", "-q", "--no-warn"], input=text, text=True, capture_output=True, timeout=SINGULAR_SECONDS
        )
    except subprocess.TimeoutExpired:
        return
    tally["compared with Singular"] += 1
    if faults := [line.strip(" @") for line in done.stdout.splitlines() if line.lstrip().startswith(("@", "?"))]:
        yield from faults + commands


def examine(options: argparse.Namespace, number: int) -> Counter[str]:
    tally = Counter[str]()
    return judge(f"case {number}:", tally, compare(options, Question(options.seed, number), tally))


def main() -> int:
    return examine_all(argument_parser(__doc__, count=140, timeout=20).parse_args(), examine, "cases")


if __name__ == "__main__":
    sys.exit(main())
