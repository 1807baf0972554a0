#!/usr/bin/env python3
"""Seeded random systems over number fields, finite fields and rational functions, compared with Singular.

Singular checks each reduced basis, and counts the solutions in the field and over its closure. `solve` and
`triangularize` must agree with those counts. Exits 1 if any answers disagree, and prints each such system.
"""

import argparse
import random
import re
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from runs import argument_parser, ask, examine_all, judge

SINGULAR_SECONDS = 3


class Field(NamedTuple):
    characteristic: int
    modulus: str = ""
    parameters: str = ""
    size: int = 0
    """The number of elements, if its points are counted."""


FIELDS = [
    Field(0, "a^2-2"),
    Field(0, parameters="t"),
    Field(2, "a^4+a+1", size=16),
    Field(0, "3*a^3-a-1"),
    Field(0, parameters="s,t"),
    Field(3, "a^2+1", size=9),
    Field(32003, parameters="t"),
    Field(0, "a^4+1"),
    Field(65521, "a^2+a+6"),
    Field(0, "a^2+1", "t"),
    Field(7, parameters="t"),
    Field(5, size=5),
    Field(0, "a^8-a-1"),
]


class Case:
    def __init__(self, seed: int, number: int) -> None:
        self.random = r = random.Random(f"{seed} {number}")
        self.number, self.field = number, FIELDS[number % len(FIELDS)]
        self.constants = [*"a"[: len(self.field.modulus)], *filter(None, self.field.parameters.split(","))]
        self.names = list("xyz"[: r.choice([2, 2, 3])])
        self.order = r.choice(["grevlex", "grevlex", "lex", "deglex"])
        point = [self.constant() for _ in self.names]
        is_planted = r.random() < 0.5
        self.factors = [f"({x}-{c})" for x, c in zip(self.names, point)] if is_planted else self.names
        count = len(self.names) + r.choice([0, 0, 0, 0, -1, 1])
        self.equations = [self.polynomial(int(is_planted)) for _ in range(count)]
        if r.random() < 0.25:
            self.equations[0] = f"({self.polynomial(int(is_planted), 1)})^2"

    def constant(self) -> str:
        r = self.random
        number = str(r.choice([1, 1, 2, 3, 5, 11]))
        return f"({number}+{r.choice(self.constants)})" if self.constants and r.random() < 0.3 else number

    def polynomial(self, lowest: int, degree: int = 0) -> str:
        r, degree = self.random, degree or 5 - len(self.names)
        monomial = lambda: r.choices(self.factors, k=r.randint(lowest, degree))
        return "".join(r.choice("+-") + "*".join([self.constant(), *monomial()]) for _ in range(r.randint(3, 5)))[1:]

    def flags(self) -> list[str]:
        p, modulus, parameters, _ = self.field
        values = {"characteristic": p, "extension": modulus, "parameters": parameters}
        return [f"--{flag}={value}" for flag, value in {**values, "variables": ",".join(self.names)}.items() if value]


def singular(case: Case, basis: list[str]) -> list[int] | None:
    """Whether `basis` is the reduced one, then the dimension, the degree, and the distinct solutions and those in the
    field, or -1 where they are not counted. `None` if that takes long."""
    p, modulus, parameters, size = case.field
    order = {"grevlex": "dp", "lex": "lp", "deglex": "Dp"}[case.order]
    names, ours = ",".join(case.names), re.sub(r"(?<![\w^])(\d+)", r"number(\1)", ",".join(basis) or "0")
    script = ["option(redSB); option(redTail); short = 0;"]
    if modulus and parameters:
        # Singular has no such field. There the generator is one more variable, and may not stand in a denominator.
        script.append(f"ring r = ({p},{parameters}), ({names},a), dp; ideal g = std(ideal({modulus},")
        script.append(f'{",".join(case.equations)})); print("@1;" + string(dim(g)) + ";" + string(mult(g) div 2));')
    else:
        field = f"({p},{','.join(case.constants)})" if case.constants else p
        minpoly = f"minpoly = {modulus};" if modulus else ""
        script.append(f"ring r = {field}, ({names}), {order}; {minpoly}")
        script.append(f"ideal g = simplify(std(ideal({','.join(case.equations)})), 3); ideal h = {ours};")
        script.append("int same = size(g) == size(h); int k; int j; int found;")
        script.append("for (k = 1; k <= size(h); k++) { found = 0;")
        script.append("for (j = 1; j <= size(g); j++) { if (g[j] == h[k]) { found = 1; } } same = same * found; }")
        script.append(
            f"ring graded = {field}, ({names}), dp; {minpoly} ideal g = std(ideal({','.join(case.equations)}));"
        )
        script.append("int distinct = -1; int own = -1; ideal u; ideal f; ideal lines;")
        if not (p and parameters):
            # The irreducible factors of the eliminants make the ideal radical, and the linear ones keep the points.
            script.append("if (dim(g) == 0) { u = finduni(g); for (k = 1; k <= size(u); k++) {")
            script.append("f = factorize(u[k], 1); u[k] = 1; lines[k] = 1; for (j = 1; j <= size(f); j++) {")
            script.append("u[k] = u[k] * f[j]; if (deg(f[j]) == 1) { lines[k] = lines[k] * f[j]; } } }")
            script.append("distinct = vdim(std(g + u)); own = vdim(std(g + lines)); }")
        if size:
            script.append(f"own = vdim(std(g + ideal({','.join(f'{x}^{size}-{x}' for x in case.names)})));")
        values = ' + ";" + '.join(f"string({value})" for value in ["same", "dim(g)", "mult(g)", "distinct", "own"])
        script.append(f'print("@" + {values});')
    command, text = ["Singular", "-q", "--no-warn"], "\n".join([*script, "quit;"])
    try:
        output = subprocess.run(command, input=text, text=True, capture_output=True, timeout=SINGULAR_SECONDS).stdout
    except subprocess.TimeoutExpired:
        return None
    rows = [line[1:].split(";") for line in output.splitlines() if line.startswith("@")]
    assert len(rows) == 1 and "?" not in output, text + output
    return [*map(int, rows[0]), -1, -1][:5]


def compare(case: Case, options: argparse.Namespace, tally: Counter[str]) -> Iterator[str]:
    """Yields each disagreement."""

    def run(*arguments: str) -> Any:
        return ask(options, *arguments, "-", *case.flags(), text=",\n".join(case.equations))

    basis = run("groebner", "--order", case.order)
    dimension, degree = basis["dimension"], basis["degree"]
    tally[f"with a {basis['guarantee']} basis"] += 1
    peer = singular(case, basis["basis"]) if shutil.which("Singular") else None
    is_same, *size, distinct, own = peer or [1, dimension, degree, -1, -1]
    tally["compared with Singular"] += bool(peer)
    if not is_same:
        yield "Singular has another basis"
    if size[0] != dimension or dimension >= 0 and size[1] != degree:
        yield "Singular has another dimension or degree"
    chains, found = run("triangularize", "--sense", "kalkbrener"), run("solve")
    if {chains["dimension"], found["dimension"]} != {dimension}:
        yield "solve or triangularize has another dimension"
    elif dimension == 0 and len({chains["distinct"], found["distinct"], distinct} - {-1}) > 1:
        yield "the numbers of distinct solutions differ"
    if own >= 0 and not case.field.parameters and len(found["solutions"]) != own:
        yield "Singular has another number of solutions in the field"


def examine(options: argparse.Namespace, number: int) -> Counter[str]:
    case, tally = Case(options.seed, number), Counter[str]()
    shown = f"system {number}: {' '.join(case.flags())} --order={case.order}\n{', '.join(case.equations)}"
    return judge(shown, tally, compare(case, options, tally))


def main() -> int:
    parser = argument_parser(__doc__, count=130, timeout=20)
    parser.set_defaults(jobs=2)
    return examine_all(parser.parse_args(), examine, "systems")


if __name__ == "__main__":
    sys.exit(main())
