"""`format` of a number that is known by enclosures. The digits are those of the number itself, rounded once."""

from __future__ import annotations

import decimal
import math
import re
from collections.abc import Callable
from fractions import Fraction

from ._numerals import Disc

SPECIFICATION = re.compile(
    r"(?P<align>.?[<>=^])?(?P<sign>[-+ ]?)(?P<flags>z?#?)(?P<width>[0-9]*)(?P<grouping>[,_]?)"
    r"(?:\.(?P<places>[0-9]+))?(?P<kind>[eEfFgGn%]?)",
    re.S,
)
# What `float` shows where a format does not say.
DEFAULT_PLACES = 6
# So many more digits than are shown leave the rounding open in one case of ten thousand.
GUARD_DIGITS = 4
# A real or imaginary part that agrees with zero, or with a tie, to so many further digits is taken for it.
TIE_DIGITS = 1000

Enclosure = Callable[[int], Disc]
"""A disc around the number, of so many bits."""


def quotient(value: Fraction, digits: int, rounding: str) -> decimal.Decimal:
    context = decimal.Context(prec=digits, rounding=rounding, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    return context.divide(value.numerator, value.denominator)


def rounded(enclose: Enclosure, part: str, specification: str, places: int, *, is_alone: bool) -> str:
    """The real or imaginary `part` as a `Decimal` formats it. The disc is narrowed until both ends read the same."""
    value = getattr(enclose(0), part)
    whole = math.ceil(max(value.numerator.bit_length() - value.denominator.bit_length() + 1, 0) * math.log10(2))
    guard = GUARD_DIGITS
    with decimal.localcontext(decimal.Context(rounding=decimal.ROUND_HALF_EVEN)):
        while True:
            digits = places + whole + guard
            disc = enclose(math.ceil(digits * math.log2(10)))
            middle, radius = getattr(disc, part), disc.radius
            lower = format(quotient(middle - radius, digits, decimal.ROUND_FLOOR), specification)
            if lower == format(quotient(middle + radius, digits, decimal.ROUND_CEILING), specification):
                return lower
            if not is_alone and radius and (not middle or guard > TIE_DIGITS):
                nearest = quotient(middle * (abs(middle) > radius), digits - guard // 2, decimal.ROUND_HALF_EVEN)
                return format(nearest.normalize(decimal.Context(prec=digits)), specification)
            guard *= 4


def formatted(enclose: Enclosure, specification: str) -> str:
    """With a precision, as for a `Decimal`. Without one, or for a number that is not real, as for Python's numbers."""
    parsed, disc = SPECIFICATION.fullmatch(specification), enclose(0)
    if parsed is None or not (parsed["places"] or parsed["kind"]):
        disc = enclose(64)
        return format(complex(disc.real, disc.imaginary) if disc.imaginary else float(disc.real), specification)
    kind, places = parsed["kind"], int(parsed["places"] or DEFAULT_PLACES)

    def text(part: str, layout: str) -> str:
        is_alone = not disc.imaginary
        if parsed["places"] and is_alone or kind in ("f", "F", "%"):
            return rounded(enclose, part, f"{layout}.{places}{kind}", places, is_alone=is_alone)
        shown = places if kind in ("e", "E") else max(places - 1, 0)
        digits = decimal.Decimal(rounded(enclose, part, f".{shown}e", places, is_alone=is_alone))
        # A double keeps the digits that have been rounded already, if they are few, and writes them in Python's way.
        is_double = decimal.Decimal(f"{float(digits):.{min(shown, 14)}e}") == digits and shown <= 14
        return format(float(digits) if is_double else digits, f"{layout}.{places}{kind}")

    if not disc.imaginary:
        return text("real", specification[: parsed.end("grouping")])
    if kind == "%" or parsed["width"].startswith("0") or (parsed["align"] or "").endswith("="):
        raise ValueError(f"the format {specification!r} does not suit a number that is not real")
    layout = parsed["flags"] + parsed["grouping"]
    both = f"{text('real', parsed['sign'] + layout)}{text('imaginary', '+' + layout)}j"
    return format(both, (parsed["align"] or ">") + parsed["width"])
