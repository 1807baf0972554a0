"""Polynomials in answers."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from ._names import Names
from ._numerals import parse_count, parse_integer
from ._reading import parse_sympy, tokens
from ._types import Name, Record


class Polynomial:
    """A polynomial with exact coefficients. It is valid input.

    >>> (f,) = zeroset.eliminate("x = t^2, y = t^3", "t")
    >>> f, f.variables, f.terms()
    (x^3-y^2, ('x', 'y'), {(3, 0): 1, (0, 2): -1})
    >>> f.to_sympy()
    x**3 - y**2
    """

    __slots__ = ("_names", "_ring", "_text", "characteristic")

    def __init__(self, text: str, ring: Sequence[str], names: Names, characteristic: int = 0) -> None:
        self._text, self._ring, self._names = text, ring, names
        self.characteristic = characteristic
        """Zero or a prime."""

    @property
    def variables(self) -> tuple[Name, ...]:
        """The symbols or names that the exponents refer to."""
        return self._names.keys(self._ring)

    def terms(self) -> dict[tuple[int, ...], int | Fraction]:
        """The coefficients by their exponents, from the leading term on."""
        places = {name: place for place, name in enumerate(self._ring)}
        terms: dict[tuple[int, ...], int | Fraction] = {}
        coefficient, exponents, sign, place = Fraction(0), [0] * len(places), "+", 0
        for token in ["+"][self._text.startswith("-") :] + tokens(self._text, self._ring) + ["+"]:
            if token in ("+", "-"):
                if coefficient:
                    terms[tuple(exponents)] = coefficient.numerator if coefficient.denominator == 1 else coefficient
                coefficient, exponents = Fraction(-1 if token == "-" else 1), [0] * len(places)
            elif token in places:
                place = places[token]
                exponents[place] = 1
            elif token.isdigit() and sign == "^":
                exponents[place] = int(token)
            elif token.isdigit():
                coefficient *= Fraction(parse_integer(token)) ** (-1 if sign == "/" else 1)
            sign = token
        return terms

    def to_sympy(self) -> Any:
        """The SymPy expression, in the symbols of the question."""
        return parse_sympy(self._text, self._ring, self._names)

    _sympy_ = to_sympy

    def __repr__(self) -> str:
        return self._names.restore(self._text)

    def _identity(self) -> object:
        def powers(exponents: tuple[int, ...]) -> object:
            return frozenset((key, k) for key, k in zip(self.variables, exponents, strict=True) if k)

        return self.characteristic, frozenset((powers(exponents), value) for exponents, value in self.terms().items())

    def __eq__(self, other: object) -> bool:
        return self._identity() == other._identity() if isinstance(other, Polynomial) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity())


class Inequation(NamedTuple):
    """The condition that a polynomial is not zero."""

    polynomial: Polynomial


class Chain:
    """A regular chain: the points at which all `polynomials` vanish and no `conditions` do. It is valid input.

    >>> plane, line = zeroset.triangularize("x*z = 0, y*z = 0")
    >>> line.polynomials, line.free
    ((x, y), ('z',))
    """

    def __init__(self, record: Record, ring: Sequence[str], names: Names, characteristic: int) -> None:
        def polynomials(field: str) -> tuple[Polynomial, ...]:
            return tuple(Polynomial(text, ring, names, characteristic) for text in record[field])

        self.polynomials = polynomials("polynomials")
        """Each has another greatest variable, and the greatest of those comes first."""
        self.conditions = polynomials("conditions")
        """The initials that are not constant, and the inequations that may vanish on the chain."""
        self.free = names.keys(record["free"])
        """The unknowns that are no polynomial's greatest variable."""
        self.dimension: int = len(self.free)
        self.degree: int = parse_count(record["degree"])
        """The product of the main degrees: in dimension zero, the number of points."""
        self.solutions: Any = None
        """With `real=True` and in dimension zero, the real points as `Solutions`."""

    def __repr__(self) -> str:
        relations = [*(f"{f} = 0" for f in self.polynomials), *(f"{f} != 0" for f in self.conditions if self.free)]
        return f"Chain({', '.join(relations)})"
