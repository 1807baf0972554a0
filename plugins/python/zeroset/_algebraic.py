"""Which root of its minimal polynomial a number is, and how SymPy writes that root."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from ._numerals import Disc, integer_text, polynomial_text
from ._reading import optional
from ._request import Request
from ._source import precisions

# Above this degree, radicals are sought only for a polynomial of two terms.
MOST_RADICAL_DEGREE = 8
GUARD_DIGITS = 10


def univariate_text(polynomial: Sequence[int]) -> str:
    return polynomial_text(reversed([((k,), integer_text(c)) for k, c in enumerate(polynomial)]), ["x"])


@lru_cache(maxsize=32)
def conjugates(polynomial: tuple[int, ...], bits: int, is_real: bool) -> list[Disc]:
    """The real roots in increasing order, and unless `is_real` the others after them."""
    fields = {"texts": [univariate_text(polynomial)], "is_univariate": True, "precision": bits, "complex": not is_real}
    return [Disc.parse(row[0][0]) for row in Request(fields, is_quiet=True).ask("solve")["rows"]]


def root_place(polynomial: tuple[int, ...], disc: Disc, bits: int) -> int | None:
    """The place among the `conjugates` of the root in `disc`, if that is narrow enough to tell."""
    places = [k for k, root in enumerate(conjugates(polynomial, bits, not disc.imaginary)) if root.meets(disc)]
    return places[0] if len(places) == 1 else None


def to_fraction(value: Any) -> Fraction:
    exact = optional("sympy").Rational(value)
    return Fraction(int(exact.p), int(exact.q))


def enclosure(value: Any, bits: int) -> Disc:
    """A disc around a SymPy number."""
    real, imaginary = map(to_fraction, value.evalf(math.ceil(bits * math.log10(2)) + GUARD_DIGITS).as_real_imag())
    return Disc(real, imaginary, (abs(real) + abs(imaginary)) / 2**bits)


def radicals(polynomial: Any) -> list[Any]:
    """All roots, if they need no formula for cubics or quartics: those hide real numbers behind complex ones."""
    sympy, degree = optional("sympy"), polynomial.degree()
    if degree == 2:
        a, b, c = polynomial.all_coeffs()
        return [-b / (2 * a) + sign * sympy.sqrt(b * b - 4 * a * c) / (2 * a) for sign in (-1, 1)]
    if degree > MOST_RADICAL_DEGREE and polynomial.length() > 2:
        return []
    found = sympy.roots(polynomial, multiple=True, cubics=False, quartics=False)
    return list(found) if len(found) == degree else []


def sympy_root(coefficients: tuple[int, ...], disc: Callable[[int], Disc]) -> Any:
    """The root of an irreducible polynomial in `disc(bits)`: a fraction, radicals or a `CRootOf`."""
    sympy = optional("sympy")
    if len(coefficients) == 2:
        return sympy.Rational(-coefficients[0], coefficients[1])
    polynomial = sympy.Poly(coefficients[::-1], sympy.Symbol("x"))

    def chosen(roots: list[Any]) -> Any:
        for bits in precisions():
            own = disc(bits)
            roots = [root for root in roots if enclosure(root, bits).meets(own)]
            if len(roots) <= 1:
                break
        return roots[0] if roots else None

    is_real, root = not disc(0).imaginary, chosen(radicals(polynomial))
    if root is not None and not (is_real and root.has(sympy.I)):
        return root
    if is_real:
        places = (root_place(coefficients, disc(bits), bits) for bits in precisions())
        return sympy.CRootOf(polynomial, next(place for place in places if place is not None))
    # SymPy has the real roots first too, but its own order of the others.
    others = range(len(conjugates(coefficients, 0, True)), polynomial.degree())
    return chosen([sympy.CRootOf(polynomial, place) for place in others])
