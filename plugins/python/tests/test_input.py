"""What equations may be made of."""

import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy as sp
import zeroset
from sympy.abc import a, b, t, x, y


def values(found, key):
    return [solution[key] for solution in found]


def test_relations_matrices_and_polys_mean_the_same():
    forms = [
        "x^2 + y^2 = 5, x*y = 2, x > y",
        [sp.Eq(x**2 + y**2, 5), x * y - 2, x > y],
        [sp.Matrix([x**2 + y**2 - 5, x * y - 2]), "x > y"],
        [sp.Eq(sp.Matrix([x**2 + y**2, x * y]), sp.Matrix([5, 2])), y < x],
        [sp.Poly(x**2 + y**2 - 5, x, y), sp.Poly(x * y - 2, x, y), sp.And(x >= y, sp.Ne(x, y))],
        [{(2, 0): 1, (0, 2): 1, (0, 0): -5}, np.array([[-2, 0], [0, 1]]), "x > y"],
    ]
    for form in forms:
        assert zeroset.solve(form).to_numpy().tolist() == [[-1, -2], [2, 1]], form


def test_a_name_is_data():
    names = ["a+b", "x = 1, y", "sqrt", "<b>", "2x", "α β", "I", "pi", "e", "x\ny", "symbol_0_"]
    symbols = [sp.Symbol(name) for name in names]
    (found,) = zeroset.solve([symbol - k for k, symbol in enumerate(symbols)])
    assert [found[symbol] for symbol in symbols] == [found[name] for name in names] == list(range(len(names)))
    assert "<b>" not in zeroset.solve(symbols[3] - 1)._repr_html_()


def test_symbols_of_one_name_differ():
    first, second = sp.Symbol("x"), sp.Dummy("x")
    (found,) = zeroset.solve([first - 1, second - 2])
    assert (found[first], found[second]) == (1, 2)


def test_assumptions_are_conditions():
    p, n = sp.Symbol("p", positive=True), sp.Symbol("n", nonnegative=True)
    assert zeroset.solve([p**3 - p, n**3 - n]).to_sympy() == [{n: 0, p: 1}, {n: 1, p: 1}]
    with pytest.raises(zeroset.InputError, match="integer"):
        zeroset.solve(sp.Symbol("k", integer=True) ** 2 - 2)


def test_constants_mean_what_they_do_in_sympy():
    assert {z.to_sympy() for z in values(zeroset.solve(x**2 - 2 * sp.I), x)} == {1 + sp.I, -1 - sp.I}
    radius = zeroset.solve([sp.pi * x**2 - 1, x > 0])
    assert (radius.guarantee, float(radius[0][x])) == ("numerical", pytest.approx(np.pi**-0.5, rel=1e-15))
    angles = zeroset.solve(sp.sin(t + sp.pi / 6) - sp.Rational(1, 2))
    assert [z.to_sympy() for z in values(angles, t)] == [0, 2 * sp.pi / 3]


def test_a_float_is_the_decimal_that_it_prints_as():
    for tenth in [0.1, sp.Float(0.1), np.float64(0.1), np.float32(0.1), Fraction(1, 10)]:
        assert zeroset.roots([1, -tenth])[0]["x"].as_fraction() == Fraction(1, 10), tenth
    assert zeroset.solve(x - 1.5e-30)[0][x].as_fraction() == Fraction(15, 10**31)
    with pytest.raises(zeroset.InputError, match="finite"):
        zeroset.roots([1, float("nan")])


def test_a_float_of_sympy_loses_no_digit():
    draw = random.Random(0)
    doubles = [1 + 2**-52, 0.1 + 0.2, 1e22, -1e-300, *(draw.uniform(-1, 1) * 10.0**k for k in range(-20, 20))]
    for double in doubles:
        for kind in (sp.Float, mpmath.mpf):
            assert zeroset.roots([1, -kind(double)])[0]["x"] == Fraction(repr(double))
    for digits in (5, 30, 5000):
        assert zeroset.solve(x - sp.Float("0.1", digits))[0][x] == Fraction(1, 10)
    assert len(zeroset.solve(sp.Poly(x**2 - 2 * x + 1.0000000000000002, x))) == 0
    assert zeroset.solve(x - 1, box=(sp.Float(1 + 2**-52), 2)).to_sympy() == []


@pytest.mark.parametrize("value", [True, False])
@pytest.mark.parametrize("word", ["zero", "nonzero", "positive", "negative", "nonnegative", "extended_nonpositive"])
def test_a_sign_is_heeded_whether_true_or_false(word, value):
    n = sp.Symbol("n", **{word: value})
    wanted = [k for k in (-1, 0, 1) if getattr(sp.Integer(k), f"is_{word}") == value]
    assert values(zeroset.solve({(3,): 1, (1,): -1}, [n]), n) == wanted


@pytest.mark.parametrize("assumed", [{"integer": False}, {"rational": False}, {"commutative": False}, {"prime": False}])
def test_no_assumption_is_ignored(assumed):
    with pytest.raises(zeroset.InputError, match="assumption that n is not"):
        zeroset.solve(sp.Symbol("n", **assumed) ** 2 - 4)


def test_false_assumptions_among_complex_solutions():
    n, m = sp.Symbol("n", zero=False), sp.Symbol("m", positive=False)
    assert len(zeroset.solve(n**3 + n, complex=True)) == 2
    assert len(zeroset.solve(sp.Symbol("z", real=False) ** 4 - 1)) == 0
    with pytest.raises(zeroset.InputError, match="not positive"):
        zeroset.solve(m**4 - 1, complex=True)


def test_a_modulus_is_kept():
    basis, ring = sp.groebner([x**2 - 2, y - x], x, y, modulus=7), sp.ring("x", sp.GF(7))
    for form in (basis, [basis], basis.polys, ring[1] ** 2 - 2, [sp.Poly(x**2 - a, x, domain=sp.GF(7)[a]), "a = 2"]):
        assert sorted(values(zeroset.solve(form), x)) == [3, 4], form
    with pytest.raises(zeroset.InputError, match="modulus 7"):
        zeroset.solve(basis, characteristic=5)


def test_long_integers_cross_both_ways():
    assert zeroset.roots([3, -(10**9000)])[0]["x"].as_fraction() == Fraction(10**9000, 3)


def test_fractions_and_roots_bring_no_false_solution():
    assert values(zeroset.solve(sp.sqrt(x + 2) - x), x) == [2]
    assert values(zeroset.solve(x**2 / (x - 1) - 1 / (x - 1)), x) == [-1]
    assert values(zeroset.solve(sp.Abs(x - 1) - 2), x) == [-1, 3]


def test_values_and_files(tmp_path):
    assert values(zeroset.solve(a * x - b, let={a: 2, b: Fraction(1, 3)}), x) == [Fraction(1, 6)]
    assert values(zeroset.solve("a*x = b", let={"a": 0.5, "b": "3/2"}), "x") == [3]
    (tmp_path / "system.ms").write_text("x,y\n7\nx^2-2,\ny-x")
    assert zeroset.solve(tmp_path / "system.ms").to_numpy().tolist() == [[3, 3], [4, 4]]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: zeroset.solve([x - 1, sp.gamma(x) - y]), "equation 1"),
        (lambda: zeroset.solve(x == 1), "Eq"),
        (lambda: zeroset.solve(object()), "no expression"),
        (lambda: zeroset.solve([]), "no equation"),
        (lambda: zeroset.solve("x", precision=-1), "precision"),
        (lambda: zeroset.solve("x", threads=0), "threads"),
        (lambda: zeroset.solve("x", timeout=0), "timeout"),
        (lambda: zeroset.solve("x", real_method="guess"), "coverings"),
        (lambda: zeroset.solve("x", box=(1, 0)), "below"),
        (lambda: zeroset.solve("x", box=(0, 1), complex=True), "complex= does not go with box="),
        (lambda: zeroset.solve("x", characteristic=6), "prime"),
        (lambda: zeroset.roots("x*y"), "one variable"),
        (lambda: zeroset.groebner("x", order="random"), "order"),
        (lambda: zeroset.eliminate("x - y", "z"), "not among"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, cause):
    with pytest.raises(zeroset.InputError, match=cause):
        call()


def test_an_unknown_keyword_is_a_type_error():
    with pytest.raises(TypeError, match="precission"):
        zeroset.solve("x", precission=3)


def test_a_doubt_is_a_warning_at_the_callers_line():
    with pytest.warns(zeroset.ZerosetWarning, match="is false") as caught:
        zeroset.solve("x = 1, 2 = 3")
    assert (caught[0].filename, caught[0].message.column) == (__file__, 8)
    assert sum("is false" in str(warning.message) for warning in caught) == 1


def test_what_the_command_reads_is_read_from_sympy_too():
    k = sp.Symbol("k")
    assert values(zeroset.solve(sp.Max(x, 2 * x - 1, 0) - 3), x) == [2]
    assert values(zeroset.solve([sp.Min(x, y) - 1, x + y - 5]), x) == [1, 4]
    assert values(zeroset.solve(sp.Sum(k * x, (k, 1, 3)) - sp.Derivative(x**2, x) - 8), x) == [2]
    assert values(zeroset.solve("f(u) := u^3 - 3u; diff(f(x), x) = 0; x in [0, 2]"), "x") == [1]
    assert zeroset.solve("solve([a*x - b], [x])").to_sympy() == [{x: b / a}]
    assert zeroset.solve(sp.pi * x - a, x).to_sympy() == [{x: a / sp.pi}]


def test_bounds_with_pi_select_angles_in_every_turn():
    found = zeroset.solve([2 * sp.sin(t) + 1, t > sp.pi, t <= 19 * sp.pi / 6])
    assert found.guarantee == "proved"
    assert [z.to_sympy() / sp.pi * 6 for z in values(found, t)] == [7, 11, 19]
    angles = values(zeroset.solve(3 * sp.cos(t) - 1, box=(-7, 7)), t)
    arc = sp.acos(sp.Rational(1, 3))
    assert [z.to_sympy() for z in angles] == [arc - 2 * sp.pi, -arc, arc, 2 * sp.pi - arc]
    assert len(set(angles)) == 4 and angles[2] == zeroset.solve(3 * sp.cos(t) - 1)[1][t]


def test_an_angle_in_another_unit_is_exact():
    arc = sp.acos(sp.Rational(1, 3))
    assert zeroset.solve("3cos(x*pi/180) = 1").to_sympy() == [{x: -180 * arc / sp.pi}, {x: 180 * arc / sp.pi}]
    halves = values(zeroset.solve("3cos(t/2) = 1"), t)
    assert [z.to_sympy() for z in halves] == [-2 * arc, 2 * arc]
    assert halves[1] == zeroset.solve("3cos(t/2) = 1, t > 0, t < 4")[0][t] != halves[0]


def test_the_imaginary_unit_of_a_notation_counts():
    assert zeroset.solve("2\n x^2 + 1;\n y - i*x;").to_numpy().tolist() == [[-1j, 1], [1j, -1]]
    assert zeroset.solve_many("Solve[x == a*I, x]", {"a": [2.0]}).to_numpy().tolist() == [[[2j]]]


def test_equations_that_are_not_algebraic():
    low, high = values(zeroset.solve(sp.exp(x) - x - 2), x)
    assert f"{high:.40f}" == "1.1461932206205825852370610285213682528887"
    assert low < float(low) + 1e-15 and high != float(high) and len({low, high, high}) == 2
    assert high.to_sympy() == sp.Float(float(high))
    with pytest.raises(zeroset.UndecidedError, match="not algebraic"):
        high.minimal_polynomial()
    found = zeroset.solve(sp.log(x) - sp.pi + sp.E, box=(1, 5))
    assert (found.guarantee, float(found[0][x])) == ("proved", pytest.approx(np.exp(np.pi - np.e), rel=1e-14))


def test_an_optimum_may_be_enclosed():
    best = zeroset.minimize(sp.exp(x) - 2 * x, box=(-3, 3), gap=1e-9)
    lower, upper = best.value.interval()
    assert best.outcome == "enclosed" and "0.6137" in repr(best)
    assert lower - 1e-15 <= 2 - 2 * np.log(2) <= upper + 1e-15 and upper - lower <= 1e-9
    assert float(best.solutions[0][x]) == pytest.approx(np.log(2), abs=1e-3)
