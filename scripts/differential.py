#!/usr/bin/env python3
"""Seeded random small systems, on which Gröbner bases, regular chains, paths, enumeration and Singular must agree.

Every fourth comes with a polynomial whose complex roots are planted in clusters, and must each get their own disc.
Singular is left out if it is not installed. Exits 1 if any answers disagree, and prints each such system.
"""

import argparse
import functools
import itertools
import math
import random
import re
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial

from runs import Failed, argument_parser, ask, examine_all, judge

CHARACTERISTICS = [0, 2, 3, 7, 65521, 0, 2**29 - 3, 2**31 - 1, 2**61 - 1]
KINDS = ["sparse", "non-radical", "non-generic", "overdetermined", "planted"]
# Systems large enough for `solve` to use their structure. Every third case is one of them.
STRUCTURED = ["substitution", "blocks", "few-values", "powers", "products", "high-power", "inequation"]
SINGULAR_LIMIT, FACTORING_LIMIT = 2**31, 2**29
# Over the rationals, Singular needs many minutes for a few of the systems.
SINGULAR_SECONDS = 3
CLUSTER_SPACING = 4


# A polynomial is a dictionary from exponents to coefficients.
Terms = dict[tuple[int, ...], int]


def add(f: Terms, g: Terms) -> Terms:
    return {m: c for m in f.keys() | g.keys() if (c := f.get(m, 0) + g.get(m, 0))}


def mul(f: Terms, g: Terms) -> Terms:
    product = Counter()
    for (a, c), (b, d) in itertools.product(f.items(), g.items()):
        product[tuple(map(sum, zip(a, b)))] += c * d
    return add(product, {})


def value(f: Terms, point: tuple[int, ...], p: int) -> int:
    total = sum(c * math.prod(x**e for x, e in zip(point, m)) for m, c in f.items())
    return total % p if p else total


def show(f: Terms, names: list[str]) -> str:
    terms = (f"{c:+}" + "".join(f"*{x}^{e}" for x, e in zip(names, m) if e) for m, c in sorted(f.items()))
    return "".join(terms).lstrip("+") or "0"


def parse(text: str, names: list[str]) -> dict[tuple[int, ...], int | Fraction]:
    f = {}
    for sign, term in re.findall(r"([+-]?)([^+-]+)", text):
        coefficient, exponents = Fraction(sign + "1"), [0] * len(names)
        for factor in term.split("*"):
            name, _, exponent = factor.partition("^")
            if name in names:
                exponents[names.index(name)] += int(exponent or 1)
            else:
                coefficient *= Fraction(factor)
        if coefficient:
            f[tuple(exponents)] = coefficient if coefficient.denominator > 1 else int(coefficient)
    return f


def initial(f: Terms) -> tuple[int, Terms]:
    """The main degree and the initial."""
    main = min(k for m in f for k, e in enumerate(m) if e)
    degree = max(m[main] for m in f)
    return degree, {m[:main] + (0,) + m[main + 1 :]: c for m, c in f.items() if m[main] == degree}


class Case:
    def __init__(self, seed: int, number: int) -> None:
        self.random = r = random.Random(f"{seed} {number}")
        self.p, self.kind = CHARACTERISTICS[number % len(CHARACTERISTICS)], KINDS[number % len(KINDS)]
        self.n = n = r.choice([1, 2, 2, 2, 3, 3, 3, 4])
        if number // len(CHARACTERISTICS) % 3 == 2:
            self.kind, self.n = STRUCTURED[number % len(STRUCTURED)], 4
            n = self.n
        self.inequations: list[Terms] = []
        self.names, self.seed = list("xyzw"[:n]), number
        self.planted = []
        self.polynomials = [add(f, {}) for f in getattr(self, self.kind.replace("-", "_") + "_system")()]
        conditions = [self.equations(), *(f"{show(g, self.names)} != 0" for g in self.inequations)]
        self.text = "\n".join([",".join(self.names), str(self.p), ",\n".join(conditions)])

    def equations(self) -> str:
        return ",\n".join(show(f, self.names) for f in self.polynomials)

    def polynomial(self, degree: int | None = None, terms: int = 4) -> Terms:
        r, f = self.random, {}
        degree = degree or [0, 6, 4, 2, 2][self.n]
        for _ in range(r.randint(2, terms)):
            factors = [r.randrange(self.n) for _ in range(r.randint(0, degree))]
            f[tuple(map(factors.count, range(self.n)))] = r.choice([-1, 1]) * r.choice([1, 1, 2, 3, 5, 7, 1000003])
        return f

    def through(self, f: Terms, point: tuple[int, ...]) -> Terms:
        return add(f, {(0,) * self.n: -value(f, point, 0)})

    def point(self) -> tuple[int, ...]:
        return tuple(self.random.randint(-2, 2) for _ in range(self.n))

    def line(self, variable: int, at: int) -> Terms:
        return add({tuple(int(k == variable) for k in range(self.n)): 1}, {(0,) * self.n: -at})

    def mixed(self, system: list[Terms]) -> list[Terms]:
        """Other generators of the same ideal."""
        if len(system) > 1:
            system[0] = add(system[0], mul(system[-1], self.polynomial(1, 2)))
        return system

    def sparse_system(self) -> list[Terms]:
        return [self.polynomial() for _ in range(max(1, self.n - (self.random.random() < 0.2)))]

    def non_radical_system(self) -> list[Terms]:
        self.planted = [self.point()]
        system = [self.through(self.polynomial(2 if self.n < 3 else 1), self.planted[0]) for _ in range(self.n)]
        return self.mixed([mul(f, self.random.choice([f, f, system[0], self.polynomial(1, 2)])) for f in system])

    def non_generic_system(self) -> list[Terms]:
        """A grid, whose points share coordinates."""
        self.planted = [self.point(), self.point()]
        system = [mul(*(self.line(k, point[k]) for point in self.planted)) for k in range(self.n)]
        square = tuple(2 * (k == 0) for k in range(self.n))
        system[0] = mul(system[0], {square: 1, (0,) * self.n: self.random.randint(-3, 3)})
        return self.mixed(system)

    def overdetermined_system(self) -> list[Terms]:
        system = [self.polynomial() for _ in range(self.n + self.random.randint(1, 2))]
        self.planted = [self.point()] if self.random.random() < 0.7 else []
        return [self.through(f, self.planted[0]) for f in system] if self.planted else system

    def planted_system(self) -> list[Terms]:
        self.planted = [self.point(), self.point()]
        lines = lambda point: self.through(self.polynomial(1, 3), point)
        first = lambda: self.through(self.polynomial(2 if self.n < 3 else 1), self.planted[0])
        return [add(mul(first(), lines(self.planted[1])), mul(*map(lines, self.planted))) for _ in range(self.n)]

    def power(self, variable: int, exponent: int) -> Terms:
        return {tuple(exponent * (k == variable) for k in range(self.n)): 1}

    def led(self, variable: int, degree: int, among: range = range(4)) -> Terms:
        """A power of a variable, and terms of lower degree in the variables `among`."""
        rest = self.polynomial(min(degree - 1, 2), 5)
        inside = lambda m: all(k in among for k, e in enumerate(m) if e)
        return add(self.power(variable, degree), {m: c % 7 - 3 for m, c in rest.items() if inside(m)})

    def roots(self, variable: int, count: int) -> Terms:
        """A polynomial in one variable with small roots, which may repeat."""
        return functools.reduce(mul, (self.line(variable, self.random.randint(-2, 2)) for _ in range(count)))

    def substitution_system(self) -> list[Terms]:
        defined = [add(self.power(k + 1, 1), self.led(k, 2, range(k + 1))) for k in range(3)]
        return [*defined, mul(self.roots(0, 3), self.led(3, 6))]

    def blocks_system(self) -> list[Terms]:
        system = [self.led(0, 4, range(2)), self.led(1, 3, range(2)), self.led(2, 3, range(2, 4)), self.roots(3, 4)]
        return self.mixed(system) if self.random.random() < 0.5 else system

    def few_values_system(self) -> list[Terms]:
        system = [self.roots(k, 4) if self.random.random() < 0.8 else self.led(k, 4) for k in range(4)]
        if self.random.random() < 0.5:
            system.append(mul(self.polynomial(1, 3), self.line(0, self.random.randint(-2, 2))))
        return system

    def powers_system(self) -> list[Terms]:
        bases = [self.led(0, 2), self.led(1, 1), self.led(2, 2), self.led(3, 1)]
        system = [functools.reduce(mul, [f] * self.random.randint(2, 3)) for f in bases]
        return self.mixed(system) if self.random.random() < 0.5 else system

    def products_system(self) -> list[Terms]:
        linear = lambda: functools.reduce(
            add, (mul(self.line(k, k), {(0,) * 4: self.random.randint(-5, 5)}) for k in range(4))
        )
        return [mul(self.power(0, 1), self.led(0, 2)), mul(linear(), self.led(1, 2)), self.led(2, 3), self.led(3, 3)]

    def high_power_system(self) -> list[Terms]:
        self.planted = [tuple(self.random.randint(-1, 1) for _ in range(4))]
        high = add(self.power(self.random.randrange(4), self.random.randint(7, 19)), self.polynomial(2, 3))
        return [self.through(f, self.planted[0]) for f in [*(self.led(k, 2) for k in range(4)), high]]

    def inequation_system(self) -> list[Terms]:
        g = self.polynomial(1, 3)
        self.inequations = [g, self.line(3, 0)][: self.random.randint(1, 2)]
        shared = mul(g, self.led(1, 2)) if self.random.random() < 0.5 else self.led(1, 3)
        return [mul(g, self.led(0, 2)), shared, self.led(2, 3), self.led(3, 3)]


def singular(case: Case) -> list[str] | None:
    """The reduced basis, the dimension, the degree and the number of distinct solutions, unless that takes long."""
    script = ["option(redSB); option(redTail);"]
    script.append(f"ring r = {case.p}, ({','.join(case.names)}), dp; short = 0;")
    script.append(f"ideal g = simplify(std(ideal({case.equations()})), 3); g = std(g); int d = -1; ideal next;")
    for g in case.inequations:
        # Quotients grow until they reach the saturation.
        script.append(f"while (1) {{ next = std(quotient(g, ideal({show(g, case.names)})));")
        script.append("if (size(reduce(next, g)) == 0) { break; } g = next; }")
    if case.p < FACTORING_LIMIT:
        # Seidenberg: the square-free parts of the eliminants make the ideal radical.
        script.append("if (dim(g) == 0) { ideal u = finduni(g); ideal f; int j; int k;")
        script.append("for (k = 1; k <= size(u); k++) { f = factorize(u[k], 1); u[k] = 1;")
        script.append("for (j = 1; j <= size(f); j++) { u[k] = u[k] * f[j]; } }")
        script.append("d = vdim(std(g + u)); kill j; kill k; }")
    script.append(
        'print("@" + string(simplify(g, 1)) + ";" + string(dim(g)) + ";" + string(mult(g)) + ";" + string(d));'
    )
    command, text = ["Singular", "-q", "--no-warn"], "\n".join([*script, "quit;"])
    try:
        output = subprocess.run(command, input=text, text=True, capture_output=True, timeout=SINGULAR_SECONDS).stdout
    except subprocess.TimeoutExpired:
        return None
    rows = [line[1:].split(";") for line in output.splitlines() if line.startswith("@")]
    assert len(rows) == 1 and "?" not in output, output
    return rows[0]


def normalized(texts: list[str], case: Case) -> list[list[tuple[tuple[int, ...], int | Fraction]]]:
    reduce = lambda c: c % case.p if case.p else c
    basis = [parse(text, case.names) for text in texts]
    return sorted(sorted((m, reduce(c)) for m, c in f.items()) for f in basis if f)


def compare_routes(case: Case, found: dict, run: Callable[..., dict]) -> Iterator[str]:
    """Compares the answer of a split system with that of one parametrization, and with all points of a small field."""
    p, whole = case.p, run("solve", "--parametrization")
    ours, theirs = found.get("solutions", []), whole.get("solutions", [])
    outline = lambda answer, listed: (answer["degree"], answer.get("distinct"), [s["multiplicity"] for s in listed])
    meet = lambda a, b: all(Fraction(s[0]) <= Fraction(t[1]) and Fraction(t[0]) <= Fraction(s[1]) for s, t in zip(a, b))
    is_same = ours == theirs if p else all(meet(a["box"], b["box"]) for a, b in zip(ours, theirs))
    if outline(found, ours) != outline(whole, theirs) or not is_same:
        yield "one parametrization gives other solutions"
    holds = lambda x: (
        not any(value(f, x, p) for f in case.polynomials) and all(value(g, x, p) for g in case.inequations)
    )
    points = {tuple(map(int, s["point"])) for s in ours} if p else set()
    if not all(map(holds, points)):
        yield "a point is no solution"
    if 0 < p < 10 and "solutions" in found and points != set(filter(holds, itertools.product(range(p), repeat=case.n))):
        yield "enumeration finds other points"


def compare_paths(found: dict, run: Callable[..., dict], tally: Counter[str]) -> Iterator[str]:
    """Compares the solutions at the ends of paths with the exact ones."""
    try:
        tracked = run("solve", "--method", "homotopy", "--complex")
    except Failed as error:
        if "no solution is isolated" not in str(error):
            raise
        if found["dimension"] == 0:
            yield "paths are refused although the solutions are finitely many"
        return
    is_complete = tracked.get("complete", True)
    tally["tracked to a complete list" if is_complete else "tracked to a partial list"] += 1
    if found["dimension"] > 0:
        if is_complete:
            yield "paths give a complete list of infinitely many solutions"
        return
    parts = lambda s: [(Fraction(c), Fraction(d["radius"])) for d in s["discs"] for c in d["center"]]
    exact = [(s, parts(s)) for s in run("solve", "--complex")["complex_solutions"]]
    ours = [(s, parts(s)) for s in tracked["complex_solutions"] if "discs" in s]
    if not is_complete or len(ours) != len(exact):
        yield f"paths give {len(ours)} of {len(exact)} solutions"
    for solution, own in ours:
        same = [s for s, other in exact if all(abs(a - b) <= r + q for (a, r), (b, q) in zip(own, other))]
        if [(s["real"], s["multiplicity"]) for s in same] != [(solution["real"], solution["multiplicity"])]:
            yield f"paths end at {solution['approximation']}, which the exact solver does not confirm"


def compare(case: Case, peer: list[str] | None, run: Callable[..., dict], tally: Counter[str]) -> Iterator[str]:
    """Yields each disagreement."""
    p, basis, found = case.p, run("groebner"), run("solve")
    finite, size = found["dimension"] <= 0, (found["dimension"], found["degree"])
    tally[["no solution", "finitely many", "infinitely many"][min(found["dimension"] + 1, 2)]] += 1
    if size != (basis["dimension"], basis["degree"]):
        yield "solve and groebner differ in dimension or degree"
    if peer:
        tally["compared with Singular"] += 1
        if normalized(peer[0].split(","), case) != normalized(basis["basis"], case):
            yield "Singular has another basis"
        if int(peer[1]) != size[0] or size[0] >= 0 and int(peer[2]) != size[1]:
            yield "Singular has another dimension or degree"
        if size[0] == 0 and p < FACTORING_LIMIT and int(peer[3]) != found["distinct"]:
            yield "Singular has another number of distinct solutions"
    listed = found.get("solutions", [])
    if finite and len(listed) == found["distinct"] and sum(s["multiplicity"] for s in listed) != size[1]:
        yield "the multiplicities do not add up to the degree"

    if not p:
        yield from compare_paths(found, run, tally)
    if case.kind in STRUCTURED:
        yield from compare_routes(case, found, run)
        return

    split = run("triangularize", *([] if p else ["--real"]))
    chains = [[(f, *initial(f)) for f in (parse(t, case.names) for t in c["polynomials"])] for c in split["chains"]]
    covers = lambda x: sum(all(not value(f, x, p) and value(h, x, p) for f, _, h in chain) for chain in chains)
    if max((case.n - len(chain) for chain in chains), default=-1) != size[0]:
        yield "the chains have another dimension"
    if finite and sum(math.prod(degree for _, degree, _ in chain) for chain in chains) != found["distinct"]:
        yield "the chains have another number of points"
    if finite and not p and sum(len(chain["solutions"]) for chain in split["chains"]) != len(listed):
        yield "the chains have another number of real points"

    points = {tuple(map(int, s["point"])) for s in listed} if p else None
    if 0 < p < 10:
        tally["enumerated"] += 1
        space = list(itertools.product(range(p), repeat=case.n))
        zeros = {x for x in space if not any(value(f, x, p) for f in case.polynomials)}
        if zeros != set(filter(covers, space)) or "solutions" in found and zeros != points:
            yield "enumeration finds other points"
    if p and any(value(f, x, p) or finite and covers(x) != 1 for x in points for f in case.polynomials):
        yield "a point is no solution, or is not on exactly one chain"
    for x in case.planted:
        inside = lambda s: all(Fraction(a) <= c <= Fraction(b) for c, (a, b) in zip(x, s["box"]))
        if not covers(x) or finite and not (tuple(c % p for c in x) in points if p else any(map(inside, listed))):
            yield f"the planted solution {x} is lost"


def cluster_faults(seed: str, run_on: Callable[..., dict]) -> tuple[str, list[str]]:
    """A polynomial whose roots are planted in nested clusters off the real axis, and what is wrong with its discs."""
    r, roots = random.Random(seed), set()
    for _ in range(r.randint(1, 3)):
        size = Fraction(2) ** r.choice([0, 0, r.randint(-200, 200)])
        a, b = size * r.randint(-9, 9), size * r.randint(1, 9) / 2 ** r.choice([0, r.randint(0, 150)])
        for _ in range(r.randint(1, 3)):
            size = min(size, b) / 2 ** r.randint(4, 150)
            u, v = r.choice([(0, 1), (1, 0), (1, 1), (r.randint(-3, 3), r.randint(1, 3))])
            roots |= {(a + k * u * size, b + k * v * size) for k in r.sample([-3, -1, 0, 1, 3], r.randint(1, 3))}
    text, bits = "*".join(f"((x-({a}))^2+({b})^2)" for a, b in sorted(roots)), r.randint(0, 130)
    found = run_on(text, r.choice(["roots", "solve"]), "--complex", "--precision", str(bits))["complex_solutions"]
    discs = [(*map(Fraction, s["discs"][0]["center"]), Fraction(s["discs"][0]["radius"])) for s in found]
    faults = [] if len(discs) == 2 * len(roots) else [f"{len(discs)} discs"]
    for a, b in roots:
        around = [(x, radius) for x, y, radius in discs if (x - a) ** 2 + (y - b) ** 2 <= radius**2]
        if len(around) != 1:
            faults.append(f"a root is in {len(around)} discs")
        elif (around[0][0] == 0) != (a == 0) or around[0][1] * 2 ** (bits + 1) > min(abs(a) or b, b):
            faults.append(f"a disc does not give each part of its root to {bits} bits")
    return text, faults


def compare_clusters(options: argparse.Namespace, case: Case, run: Callable[..., dict]) -> Iterator[str]:
    text, faults = cluster_faults(f"{options.seed} {case.seed}", run)
    yield from (f"{fault} for {text}" for fault in faults)


def examine(options: argparse.Namespace, number: int) -> Counter[str]:
    case, tally = Case(options.seed, number), Counter[str]()
    if options.structured and case.kind not in STRUCTURED:
        return tally

    def run_on(text: str, *arguments: str) -> dict:
        return ask(options, *arguments, "-", f"--seed={case.seed}", text=text)

    peer = singular(case) if case.p < SINGULAR_LIMIT and shutil.which("Singular") else None
    comparisons = [compare(case, peer, partial(run_on, case.text), tally)]
    if case.seed % CLUSTER_SPACING == 0:
        tally["with a polynomial of complex clusters"] += 1
        comparisons.append(compare_clusters(options, case, run_on))
    return judge(f"system {case.seed} ({case.kind}):\n{case.text}", tally, *comparisons)


def main() -> int:
    parser = argument_parser(__doc__, count=400, timeout=20)
    parser.add_argument("--structured", action="store_true", help="only the systems whose structure is used")
    return examine_all(parser.parse_args(), examine, "systems")


if __name__ == "__main__":
    sys.exit(main())
