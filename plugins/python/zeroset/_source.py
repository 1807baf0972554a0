"""Where the numbers of an answer get more digits and their minimal polynomials: they ask the same question again."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ._errors import InputError, UndecidedError
from ._formulas import Formulas
from ._names import WORD, Names
from ._numerals import Disc, from_hexadecimal, parse_fraction
from ._polynomial import Polynomial
from ._request import Request
from ._schema import Row
from ._types import Record

DEFAULT_BITS = 64
MOST_BITS = 1 << 24
# Only the exact solver gives minimal polynomials.
EXACT: Record = {"exact": True, "is_univariate": False}
EXACT |= dict.fromkeys(["method", "options", "strategy", "max_boxes", "parametrization"])


class Form(NamedTuple):
    """What a number is exactly: a root of `polynomial` in `disc`, an angle with that cosine, or a multiple of π."""

    polynomial: tuple[int, ...]
    """From the constant term on."""
    disc: Disc
    is_angle: bool = False
    half_turns: Fraction | None = None
    unit: tuple[Fraction, bool] = (Fraction(1), False)
    """The cosine is that of this multiple of the number, and whether that is times π."""


@lru_cache(maxsize=64)
def coefficients(text: str) -> tuple[int, ...]:
    """Those of a minimal polynomial, from the constant term on."""
    terms = Polynomial(text, WORD.findall(text)[:1], Names()).terms()
    return tuple(int(terms.get((power,), 0)) for power in range(max(terms)[0] + 1))


def form_of(record: Record, disc: Disc) -> Form:
    """The exact value of an answer, whose number lies in `disc`."""
    if "polynomial" in record:  # A pickle may hold lists of coefficients, and hexadecimal fractions.
        if record["half_turns"] is not None:
            return Form((), disc, True, from_hexadecimal(record["half_turns"]))
        cosine = record["cosine"]
        return Form(tuple(record["polynomial"]), Disc.parse(cosine) if cosine else disc, bool(cosine))
    if "half_turns" in record:
        return Form((), disc, True, parse_fraction(record["half_turns"]))
    if "cosine" in record:
        cosine = record["cosine"]
        unit = parse_fraction(cosine["factor"]), cosine["has_pi"]
        return Form(coefficients(cosine["minimal_polynomial"]), Disc.parse(cosine["box"]), True, None, unit)
    return Form(coefficients(record["minimal_polynomial"]), disc)


def precisions(first: int = DEFAULT_BITS) -> Iterator[int]:
    """`first`, then twice as many bits each time, for as long as the caller goes on."""
    while first <= MOST_BITS:
        yield first
        first *= 2
    raise UndecidedError("2^24 bits do not decide this")


class Source:
    """One table of an answer, with the finest repetitions of its question that have been needed."""

    is_enclosed = False
    """Whether it is of an optimum that is only known to lie in an interval."""
    is_algebraic = True
    """False once the library has refused exact values, as it does for a solution of `exp(x) = x + 2`."""

    def __init__(self, request: Request, task: str, table: str, answer: Record) -> None:
        self.is_enclosed = answer.get("outcome") == "enclosed"
        self.request, self.task, self.table = request.for_later(), task, table
        self.rows = [Row(*row) for row in answer[table]]
        self.bits: int = request.fields.get("precision", DEFAULT_BITS)
        self.repetitions: dict[bool, tuple[int, list[Row]]] = {}
        self.formulas: Formulas | None = None

    @property
    def is_exact(self) -> bool:
        """Whether the equations that were solved are exactly those that were meant."""
        fields = self.request.fields
        is_measured = fields.get("tolerance") is not None or "tolerance" in dict(fields.get("options") or ())
        return not (is_measured or self.is_enclosed or self.request.approximated)

    def disc(self, row: int, column: int, bits: int) -> Disc:
        """A disc around a coordinate whose diameter is at most 2^-bits of it."""
        disc = Disc.parse(self.rows[row].cells[column])
        finer = precisions(max(bits + 1, 2 * min(self.bits, bits)))
        while not disc.is_narrow(bits):
            disc = Disc.parse(self.again(row, next(finer), exact=False).cells[column])
        return disc

    def has_forms(self, row: int) -> bool:
        if self.is_algebraic and not self.rows[row].forms:
            try:
                self.again(row, DEFAULT_BITS, exact=True)
            except InputError:
                self.is_algebraic = False
        return self.is_algebraic

    def form(self, row: int, column: int, bits: int) -> Form:
        """A coordinate exactly, with a disc of so many bits."""
        if not self.has_forms(row):
            raise UndecidedError("the equations are not algebraic, so only the digits of this number are known")
        forms = self.rows[row].forms or self.again(row, DEFAULT_BITS, exact=True).forms
        assert forms is not None
        if forms[column].get("cosine") and bits > DEFAULT_BITS:
            forms = self.again(row, bits, exact=True).forms or forms
        return form_of(forms[column], self.disc(row, column, bits))

    def again(self, row: int, bits: int, *, exact: bool) -> Row:
        """The same solution in a repetition with at least so many bits."""
        own = [Disc.parse(cell) for cell in self.rows[row].cells]

        def is_near(other: Row) -> bool:
            # The first coordinate rules out most rows.
            discs = (None if isinstance(cell, complex) else Disc.parse(cell) for cell in other.cells)
            pairs = zip(own, discs, strict=True)
            return all(b is not None and a.meets(b) and bool(a.imaginary) == bool(b.imaginary) for a, b in pairs)

        for finer in precisions(bits):
            if self.repetitions.get(exact, (0,))[0] < finer:
                request = self.request.changed(**(EXACT if exact else {"exact": False}), precision=finer)
                self.repetitions[exact] = finer, request.ask(self.task)[self.table]
            near = list(filter(is_near, self.repetitions[exact][1]))
            if len(near) == 1:
                return near[0]
            if not near:
                break
        raise UndecidedError("solving again did not give this solution; try another seed")

    def in_constants(self) -> Formulas:
        """The formulas in π and e, of which the rows are approximations."""
        if self.formulas is None:
            request, constants = self.request, self.request.approximated
            values = [(name, value) for name, value in request.fields["values"] if name not in constants]
            changes = {**EXACT, "exact": False, "box": None, "real": False, "any": False, "real_method": None}
            request = replace(request.changed(**changes, values=values, parameters=list(constants)), approximated=())
            self.formulas = Formulas(request.ask("solve"), request)
        return self.formulas
