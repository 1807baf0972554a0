"""The assumptions of SymPy's symbols, as conditions. One that no condition can express is refused, never ignored."""

from __future__ import annotations

import sys
from typing import Any

from ._errors import InputError
from ._names import label

# The signs that a real number may have if the assumption is true. If it is false, the others.
SIGNS = {"positive": "+", "negative": "-", "zero": "0", "nonnegative": "0+", "nonpositive": "-0", "nonzero": "-+"}
RELATIONS = {"+": ">", "-": "<", "0": "=", "0+": ">=", "-0": "<=", "-+": "!="}
# No polynomial condition says these, whether they are true or false.
ARITHMETIC = ("integer", "rational", "irrational", "noninteger", "even", "odd", "prime", "composite")
# These say nothing new of a solution if they have this value.
GRANTED = {"commutative": True, "finite": True, "complex": True, "transcendental": False, "imaginary": False}


def fact(symbol: Any, name: str) -> bool | None:
    """What the symbol assumes. A solution is finite, so that `extended_positive` says the same as `positive`."""
    value: bool | None = getattr(symbol, f"is_{name}")
    return getattr(symbol, f"is_extended_{name}", None) if value is None else value


def conditions(symbol: Any, name: str, *, is_modular: bool, is_complex: bool) -> list[str]:
    """What the unknown `name` must meet. `is_complex` tells whether solutions that are not real are wanted."""
    is_real = fact(symbol, "real")
    known = {word: value for word in SIGNS if (value := fact(symbol, word)) is not None}
    if is_complex and not is_real:
        # A number that is not positive may still be any that is not real.
        known = {word: value for word, value in known.items() if word == "zero"}
    implied = sys.modules["sympy"].Dummy(**known, **({"real": True} if is_real else {}))
    granted = {**GRANTED, "real": True, **({"imaginary": None} if is_complex else {})}
    for word in (*granted, *SIGNS, *(() if is_modular else ARITHMETIC)):
        value = fact(symbol, word)
        if value not in (None, fact(implied, word), granted.get(word)):
            assumed = f"{label(symbol)} is {'' if value else 'not '}{word}"
            raise InputError(f"the assumption that {assumed} is not supported; solve without it")
    signs = "".join(sign for sign in "-0+" if all((sign in SIGNS[word]) == value for word, value in known.items()))
    if signs == "-0+":
        return []
    return [f"{name} {RELATIONS[signs]} 0" if signs else f"{name}^2 < 0"]
