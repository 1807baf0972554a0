"""Families of systems from applications, each at two sizes whose answers are about ten times apart."""

import itertools
import math
import random
from collections.abc import Callable
from typing import NamedTuple

from systems import Polynomial

PRIME = 1073741827


class System(NamedTuple):
    variables: int
    equations: list[Polynomial]
    inequations: tuple[Polynomial, ...] = ()


class Family(NamedTuple):
    build: Callable[[int, random.Random], System]
    characteristic: int
    sizes: tuple[int, int]


FAMILIES: dict[str, Family] = {}


def family(small: int, large: int, characteristic: int = 0) -> Callable:
    def register(build: Callable[[int, random.Random], System]) -> Callable:
        FAMILIES[build.__name__.replace("_", "-")] = Family(build, characteristic, (small, large))
        return build

    return register


def unknowns(count: int) -> list[Polynomial]:
    return [Polynomial({(v,): 1}) for v in range(count)]


def linear(x: list[Polynomial], draw: random.Random, bound: int = 9) -> Polynomial:
    return sum(a * draw.choice([-1, 1]) * draw.randint(1, bound) for a in x) + draw.randint(1, bound)


def dense(x: list[Polynomial], degree: int, draw: random.Random, bound: int = 9) -> Polynomial:
    monomials = itertools.combinations_with_replacement([Polynomial.of(1), *x], degree)
    return sum(math.prod(m) * draw.randint(-bound, bound) for m in monomials)


def derivative(f: Polynomial, variable: int) -> Polynomial:
    lowered = lambda m: m[: m.index(variable)] + m[m.index(variable) + 1 :]
    return Polynomial({lowered(m): c * m.count(variable) for m, c in f.items() if variable in m})


def value(f: Polynomial, point: list[int]) -> int:
    return sum(c * math.prod(point[v] for v in m) for m, c in f.items())


def through(equations: list[Polynomial], point: list[int]) -> list[Polynomial]:
    return [f - value(f, point) for f in equations]


@family(4, 7)
def linkage(n: int, draw: random.Random) -> System:
    """Kinematics: a strip of triangles with given sides, whose joints each have two positions."""
    x = unknowns(2 * n)
    joints = [(Polynomial.of(0), Polynomial.of(0)), (Polynomial.of(5), Polynomial.of(0)), *zip(x[::2], x[1::2])]
    bars = [(joints[k], joints[k - back]) for k in range(2, n + 2) for back in (1, 2)]
    return System(2 * n, [(a - c) ** 2 + (b - d) ** 2 - draw.randint(20, 40) for (a, b), (c, d) in bars])


@family(3, 5)
def power_flow(n: int, draw: random.Random) -> System:
    """The equilibria of n coupled oscillators beside a fixed one, in their sines and cosines."""
    x = unknowns(2 * n)
    nodes = [*zip(x[::2], x[1::2]), (Polynomial.of(0), Polynomial.of(1))]
    weights = {frozenset(pair): draw.randint(1, 9) for pair in itertools.combinations(range(n + 1), 2)}
    flow = lambda i, j: (nodes[i][0] * nodes[j][1] - nodes[i][1] * nodes[j][0]) * weights[frozenset((i, j))]
    balances = [sum(flow(i, j) for j in range(n + 1) if j != i) - draw.randint(1, 3) for i in range(n)]
    return System(2 * n, balances + [s * s + c * c - 1 for s, c in nodes[:n]])


@family(4, 10)
def phosphorylation(n: int, draw: random.Random) -> System:
    """Chemistry: the steady states of a protein with n sites, a kinase and a phosphatase."""
    x, rate = unknowns(3 * n + 3), lambda: draw.randint(1, 9)
    s, bound, freed, (e, f) = x[: n + 1], x[n + 1 : 2 * n + 1], x[2 * n + 1 : 3 * n + 1], x[-2:]
    steps = [(s[i] * e * rate() - bound[i] * rate(), s[i + 1] * f * rate() - freed[i] * rate()) for i in range(n)]
    turnover = [a * rate() - b * rate() for a, b in zip(bound, freed)]
    totals = [e + sum(bound) - 7, f + sum(freed) - 5, sum(s) + sum(bound) + sum(freed) - 30]
    return System(len(x), [*itertools.chain(*steps), *turnover, *totals])


@family(6, 9)
def lotka_volterra(n: int, draw: random.Random) -> System:
    """Ecology: the 2^n equilibria of n species."""
    x = unknowns(n)
    return System(n, [a * linear(x, draw, 99) for a in x])


@family(4, 5)
def exponentials(n: int, draw: random.Random) -> System:
    """Identifiability: the weights and rates of n exponentials, from 2n samples of their sum."""
    x = unknowns(2 * n)
    samples = [sum(w * a**k for w, a in zip(x[:n], x[n:])) for k in range(2 * n)]
    return System(2 * n, through(samples, [draw.randint(1, 9) for _ in range(n)] + draw.sample(range(1, 12), n)))


@family(4, 6)
def compartments(n: int, draw: random.Random) -> System:
    """Identifiability: n rates of which only the symmetric functions are observed."""
    x = unknowns(n)
    return System(n, [sum(map(math.prod, itertools.combinations(x, k))) - draw.randint(1, 30) for k in range(1, n + 1)])


@family(4, 6, 257)
def syndromes(n: int, draw: random.Random) -> System:
    """Coding: the places of n errors, from their power sums."""
    x = unknowns(n)
    sums = through([sum(a**k for a in x) for k in range(1, n + 1)], draw.sample(range(1, 257), n))
    return System(n, sums + [a**256 - 1 for a in x])


@family(14, 18)
def knapsack(n: int, draw: random.Random) -> System:
    """Integer programming: the subsets with a given weight."""
    x = unknowns(n)
    weight = sum(a * draw.randint(1, 200) for a in x)
    return System(n, [a * a - a for a in x] + through([weight], [k % 2 for k in range(n)]))


@family(6, 8)
def queens(n: int, _: random.Random) -> System:
    """Integer programming: n queens that do not attack each other."""
    x = unknowns(n * n)
    attack = lambda a, b: a % n == b % n or abs(a % n - b % n) == abs(a // n - b // n) or a // n == b // n
    pairs = [x[a] * x[b] for a, b in itertools.combinations(range(n * n), 2) if attack(a, b)]
    return System(n * n, [a * a - a for a in x] + pairs + [sum(x[k * n : k * n + n]) - 1 for k in range(n)])


@family(15, 21)
def colouring(n: int, draw: random.Random) -> System:
    """The colourings of a graph by the cube roots of unity."""
    x = unknowns(n)
    edges = draw.sample([(a, b) for a, b in itertools.combinations(range(n), 2) if a % 3 != b % 3], 9 * n // 5)
    return System(n, [a**3 - 1 for a in x] + [x[a] * x[a] + x[a] * x[b] + x[b] * x[b] for a, b in edges])


@family(13, 16, 2)
def boolean_quadrics(n: int, draw: random.Random) -> System:
    """Cryptanalysis: ten quadrics in n bits."""
    x = unknowns(n)
    return System(n, [a * a - a for a in x] + [dense(x, 2, draw) for _ in range(10)])


@family(6, 8, PRIME)
def mimc(n: int, draw: random.Random) -> System:
    """Cryptanalysis: the key of n rounds of cubing, from one plain and cipher text."""
    *states, key = unknowns(n)
    states = [Polynomial.of(draw.randrange(PRIME)), *states, Polynomial.of(draw.randrange(PRIME))]
    return System(n, [(a + key + draw.randrange(PRIME)) ** 3 - b for a, b in itertools.pairwise(states)])


@family(300, 3000)
def long_coefficients(bits: int, draw: random.Random) -> System:
    """Four quadrics with coefficients of so many bits."""
    x = unknowns(4)
    return System(4, [dense(x, 2, draw, 1 << bits) for _ in x])


@family(100, 400)
def circuit(n: int, draw: random.Random) -> System:
    """Hundreds of variables: a ladder of resistors, three of whose rungs are quadratic."""
    x = unknowns(n)
    v = [Polynomial.of(10), *x, Polynomial.of(0)]
    rung = lambda k: v[k] * v[k] if k in (n // 4, n // 2, 3 * n // 4) else v[k] * draw.randint(0, 1)
    return System(n, [v[k - 1] + v[k + 1] - v[k] * 2 - rung(k) for k in range(1, n + 1)])


@family(4, 5)
def boundary_value(n: int, _: random.Random) -> System:
    """The equation u'' + u^3 = 1 on n points."""
    u = [Polynomial.of(0), *unknowns(n), Polynomial.of(1)]
    return System(n, [(u[k - 1] + u[k + 1] - u[k] * 2) * (n + 1) ** 2 + u[k] ** 3 - 1 for k in range(1, n + 1)])


@family(6, 8)
def logistic_orbits(n: int, _: random.Random) -> System:
    """Dynamics: the points of period n of the logistic map with parameter 3.9."""
    x = unknowns(n)
    return System(n, [(a - a * a) * 39 - b * 10 for a, b in zip(x, x[1:] + x[:1])])


@family(6, 8)
def henon_orbits(n: int, _: random.Random) -> System:
    """Dynamics: the points of period n of Hénon's map."""
    x = unknowns(n)
    return System(n, [x[k] * 10 + x[k - 1] ** 2 * 14 - x[k - 2] * 3 - 10 for k in range(n)])


@family(5, 6)
def nash(n: int, draw: random.Random) -> System:
    """Games: the totally mixed equilibria of n players with two strategies each."""
    x = unknowns(n)
    subsets = lambda others: itertools.chain(*(itertools.combinations(others, k) for k in range(n)))
    payoff = lambda others: sum(math.prod(s, start=Polynomial.of(1)) * draw.randint(-99, 99) for s in subsets(others))
    return System(n, [payoff(x[:k] + x[k + 1 :]) for k in range(n)])


@family(4, 6)
def nearest_point(degree: int, draw: random.Random) -> System:
    """Optimisation: the critical points of the distance to a surface of this degree, with a multiplier."""
    multiplier, *x = unknowns(4)
    f = dense(x, degree, draw)
    return System(4, [f] + [a - draw.randint(1, 9) - multiplier * derivative(f, k) for k, a in enumerate(x, 1)])


@family(7, 12)
def likelihood(n: int, draw: random.Random) -> System:
    """Statistics: the critical points of the likelihood on a plane in n probabilities, none of which is zero."""
    x = unknowns(2)
    forms, counts = [linear(x, draw, 99) for _ in range(n)], [draw.randint(1, 50) for _ in range(n)]
    others = [math.prod(forms[:k] + forms[k + 1 :]) for k in range(n)]
    scores = [sum(derivative(f, v) * rest * u for f, rest, u in zip(forms, others, counts)) for v in range(2)]
    return System(2, scores, tuple(forms))


@family(8, 16)
def eigenvectors(n: int, draw: random.Random) -> System:
    """The unit eigenvectors of a matrix."""
    *x, eigenvalue = unknowns(n + 1)
    rows = [sum(b * draw.randint(-9, 9) for b in x) - eigenvalue * a for a in x]
    return System(n + 1, [*rows, sum(a * a for a in x) - 1])


@family(6, 12)
def singularity(degree: int, _: random.Random) -> System:
    """The critical points of a function with a singular point of high Milnor number."""
    x, y, z = unknowns(3)
    f = (x + y) ** degree + (y - z * 2) ** degree + z**degree + (x * y * z) ** (degree // 3)
    return System(3, [derivative(f, v) for v in range(3)])


@family(6, 12)
def binomials(degree: int, _: random.Random) -> System:
    """Equilibria of mass action with two terms in each equation."""
    x = unknowns(3)
    return System(3, [x[k] ** degree * x[k - 1] - x[k - 2] * (k + 2) for k in range(3)], tuple(x))


@family(3, 4)
def harmonics(n: int, _: random.Random) -> System:
    """Power electronics: the cosines of n switching angles that cancel the harmonics 5, 7 and 11."""
    x = unknowns(n)

    def chebyshev(degree: int, a: Polynomial) -> Polynomial:
        previous, current = Polynomial.of(1), a
        for _ in range(degree - 1):
            previous, current = current, a * current * 2 - previous
        return current

    return System(n, [sum(x) * 10 - 7 * n] + [sum(chebyshev(k, a) for a in x) for k in (5, 7, 11)[: n - 1]])


@family(6, 9)
def square_roots(n: int, draw: random.Random) -> System:
    """A sum of the square roots of n numbers, with every choice of signs."""
    *x, total = unknowns(n + 1)
    return System(n + 1, [a * a - draw.randint(2, 999) for a in x] + [sum(x) - total])


def system(name: str, size: int) -> System:
    return FAMILIES[name].build(size, random.Random(size))
