"""Formulas in the parameters agree with the solutions at values of those."""

import re

import numpy as np
import pytest
import sympy as sp
import zeroset
from sympy.abc import a, t, x

PROBLEMS = [
    "x*sin(30°) = a, x = 2a",
    "x^2*cos(90°) + x = a",
    "x^2 + y^2 = a^2, x*cos(60°) + y*sin(60°) = a",
    "x^2 + y^2 = a^2, x*cos(20°) + y*sin(20°) = a",
    "x*sqrt(8) = a, 2x*sqrt(2) = a",
    "x*sqrt(8) = a, 2x*sqrt(2) = -a",
    "(sqrt(2)*sqrt(3) - sqrt(6))*x^2 + x = a",
    "(sqrt(3 + 2sqrt(2)) - 1 - sqrt(2))*x^2 + x = a",
    "(2cos(30°) - sqrt(3))*x^2 + x = a",
    "(2cos(30°) + sqrt(3))*x = a",
    "x = abs(a), x^2 = a^2",
    "x = abs(a), x = a",
    "(abs(a) - a)*x^2 + x = 2",
    "x = sqrt(a^2), x = -a",
    "x*sqrt(4a) = 2sqrt(a), x = 1",
    "x = sqrt(a)^2",
    "x = sqrt(1/a), a*x^2 = 1",
    "x = a*sqrt(1 - sqrt(3))",
    "x = root(a, 5)",
    "x = cbrt(a) + abs(a)",
    "x = cos(a), y = sin(a), x^2 + y^2 = 1",
    "x*cos(a) - y*sin(a) = 1, x*sin(a) + y*cos(a) = 2",
    "x = sin(2a), x = 2sin(a)*cos(a)",
    "x = cos(a/2)^2, 2x = 1 + cos(a)",
    "x = sin(a + pi/2), x = cos(a)",
    "3sin(a)*x - x^2 = 1",
    "3sin(t + pi/6) = a",
    "3sin(t - a) = 1",
    "3sin(t/2) = a, 0 < t < 4pi",
    "3cos(t) = a, 3 < t < 12",
    "sqrt(x) + x^(1/3) = a, x = 1",
    "pi*x^2 = a",
]


def holds(condition):
    if isinstance(condition, sp.Contains):
        return abs(complex(condition.args[0].evalf(30)).imag) < 1e-20
    side = complex((condition.lhs - condition.rhs).evalf(30))
    side = 0j if abs(side) < 1e-20 else side
    return abs(side.imag) < 1e-20 and bool(type(condition)(side.real, 0))


def real_points(formula, value):
    conditions = [condition.subs(a, value) for condition in formula.conditions]
    turns = set().union(*(part.free_symbols for part in formula.values())) - {a}
    for count in range(-3, 4) if turns else [0]:
        given = {a: value, **dict.fromkeys(turns, count)}
        point = [complex(part.subs(given).evalf(30)) for part in formula.values()]
        stated = (condition.subs(given) for condition in conditions)
        if all(abs(z.imag) < 1e-20 for z in point) and all(c if c in (True, False) else holds(c) for c in stated):
            yield [z.real for z in point]


@pytest.mark.filterwarnings("ignore:.*overdetermined")
@pytest.mark.parametrize("text", PROBLEMS)
def test_formulas_give_the_solutions_at_each_value(text):
    found, compared = zeroset.solve(text, parameters="a"), 0
    is_angle = re.search(r"(sin|cos)\([^)]*a", text)
    for value in [sp.pi / 5, -2 * sp.pi / 3] if is_angle else [sp.Integer(2), sp.Integer(-2), sp.Rational(1, 4)]:
        if any(abs(f.to_sympy().subs(a, value).evalf(30)) < 1e-20 for f in found.provided):
            continue
        points = sorted(point for formula in found for point in real_points(formula, value))
        if "pi*x" in text:
            wanted = sorted([float(root)] for root in sp.solve(sp.pi * x**2 - value) if root.is_real)
        elif value < 0 and ("sqrt(a)" in text or "1/a" in text):
            wanted = []
        else:
            wanted = sorted(zeroset.solve(text, let={"a": str(value)}).to_numpy().tolist())
        assert np.shape(points) == np.shape(wanted) and np.allclose(points, wanted), (value, found)
        compared += 1
    assert compared >= 2 or "x^(1/3)" in text, found


def test_a_case_says_when_it_applies():
    (formula,) = zeroset.solve([x - sp.Abs(a), x - a], [x])
    assert [bool(formula.conditions[0].subs(a, value)) for value in (1, -1)] == [True, False]


def test_an_angle_of_sympy_may_be_a_parameter():
    assert zeroset.solve(t * sp.sin(a) - 1, [t]).to_sympy() == [{t: 1 / sp.sin(a)}]


def test_formulas_modulo_a_prime():
    found = zeroset.solve("(a + 8)*x = 1", parameters="a", characteristic=7)
    assert found.to_sympy() == [{x: 1 / (a + 1)}] and found.provided[0].characteristic == 7
