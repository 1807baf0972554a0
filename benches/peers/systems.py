"""The benchmark families, as expanded polynomials with integer coefficients."""

from __future__ import annotations

import itertools
import math
import random


class Polynomial(dict):
    """Coefficients by monomial; a monomial is the sorted tuple of its variables, with repeats."""

    @staticmethod
    def of(value: Polynomial | int) -> Polynomial:
        return value if isinstance(value, Polynomial) else Polynomial({(): value})

    def __add__(self, other: Polynomial | int) -> Polynomial:
        other = Polynomial.of(other)
        return Polynomial({m: self.get(m, 0) + other.get(m, 0) for m in {**self, **other}})

    def __mul__(self, other: Polynomial | int) -> Polynomial:
        product = Polynomial()
        for (m, a), (n, b) in itertools.product(self.items(), Polynomial.of(other).items()):
            monomial = tuple(sorted(m + n))
            product[monomial] = product.get(monomial, 0) + a * b
        return product

    def __sub__(self, other: Polynomial | int) -> Polynomial:
        return self + other * -1

    def __pow__(self, exponent: int) -> Polynomial:
        return math.prod([self] * exponent)

    __radd__, __rmul__ = __add__, __mul__

    def text(self, characteristic: int) -> str:
        def term(monomial: tuple[int, ...], c: int) -> str:
            powers = "".join(f"*x{v}^{len(list(run))}" for v, run in itertools.groupby(monomial))
            return f"{c:+}{powers}"

        reduced = {m: c % characteristic if characteristic else c for m, c in self.items()}
        return "".join(term(m, c) for m, c in reduced.items() if c).removeprefix("+")


def katsura(x: list[Polynomial]) -> list[Polynomial]:
    u = {sign * i: variable for i, variable in enumerate(x) for sign in (1, -1)}
    return [sum(u.values()) - 1] + [sum(u[i] * u[m - i] for i in u if m - i in u) - u[m] for m in range(len(x) - 1)]


def cyclic(x: list[Polynomial]) -> list[Polynomial]:
    windows = lambda length: [math.prod((x + x)[start : start + length]) for start in range(len(x))]
    return [sum(windows(length)) for length in range(1, len(x))] + [math.prod(x) - 1]


def eco(x: list[Polynomial]) -> list[Polynomial]:
    u, last = [1, *x[:-1]], x[-1]
    return [sum(a * b for a, b in zip(u, u[k:])) * last - k for k in range(1, len(x))] + [sum(u)]


def noon(x: list[Polynomial]) -> list[Polynomial]:
    return [a * sum(b * b for b in x if b is not a) * 10 - a * 11 + 10 for a in x]


def reimer(x: list[Polynomial]) -> list[Polynomial]:
    return [sum(a**degree * (2 * (-1) ** i) for i, a in enumerate(x)) - 1 for degree in range(2, len(x) + 2)]


def quadrics(x: list[Polynomial]) -> list[Polynomial]:
    draw = random.Random(len(x)).randrange
    pairs = list(itertools.combinations_with_replacement([Polynomial.of(1), *x], 2))
    return [sum(a * b * draw(-128, 128) for a, b in pairs) for _ in x]


def dense(degree: int) -> list[int]:
    draw = random.Random(degree).randrange
    return [draw(-(1 << 49), 1 << 49) for _ in range(degree + 1)]


def mignotte(degree: int) -> list[int]:
    return [{0: -2, 1: 4 * 101, 2: -2 * 101**2, degree: 1}.get(k, 0) for k in range(degree + 1)]


def wilkinson(degree: int) -> list[int]:
    product = math.prod(Polynomial({(0,): 1, (): -root}) for root in range(1, degree + 1))
    return [product[(0,) * k] for k in range(degree + 1)]


def laguerre(degree: int) -> list[int]:
    return [(-1) ** k * math.comb(degree, k) * math.factorial(degree) // math.factorial(k) for k in range(degree + 1)]


SYSTEMS = {family.__name__: family for family in (katsura, cyclic, eco, noon, reimer, quadrics)}
UNIVARIATE = {family.__name__: family for family in (dense, mignotte, wilkinson, laguerre)}


def coefficients(name: str) -> list[int]:
    """Those of a univariate polynomial such as `dense-100`, constant first."""
    family, size = name.split("-")
    return UNIVARIATE[family](int(size))


def text(name: str, characteristic: int) -> str:
    """A system such as `katsura-8`, in msolve's input form."""
    family, size = name.split("-")
    if family in UNIVARIATE:
        count, polynomials = 1, [Polynomial({(0,) * k: c for k, c in enumerate(coefficients(name))})]
    else:
        count, polynomials = int(size), SYSTEMS[family]([Polynomial({(v,): 1}) for v in range(int(size))])
    header = ",".join(f"x{v}" for v in range(count))
    return f"{header}\n{characteristic}\n" + ",\n".join(p.text(characteristic) for p in polynomials) + "\n"
