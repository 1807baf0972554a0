import pickle

import pytest
import sympy
import zeroset
from sympy import symbols

x, y, t = symbols("x y t")


def test_factors_resultants_and_discriminants_are_sympys():
    speed = sympy.Symbol("max speed")
    f, g = sympy.expand((x**2 - speed**2) * (x * speed - 2) ** 2 / 3), x**3 / 2 - speed
    found = zeroset.factor(f)
    assert [times for _, times in found] == [1, 1, 2] and sympy.expand(found.to_sympy()) == f
    assert repr(pickle.loads(pickle.dumps(found))) == repr(found) and "max speed" in repr(found)
    assert zeroset.resultant(f, g, x).to_sympy() == sympy.expand(sympy.resultant(f, g, x))
    assert zeroset.discriminant(g, "x").to_sympy() == sympy.discriminant(g, x)
    assert zeroset.factor(6).to_sympy() == 6
    with pytest.raises(zeroset.InputError, match="eliminate="):
        zeroset.discriminant(g)
    with pytest.raises(zeroset.InputError, match="one polynomial"):
        zeroset.factor([x, y])


def test_components_intersect_to_the_radical():
    system = [x**2 * (y - 1), x * y * (y - 1) ** 2, (y - 1) * x * t]
    found = zeroset.decompose(system)
    assert [(prime.dimension, prime.degree) for prime in found] == [(2, 1), (2, 1)] and found.dimension == 2
    assert zeroset.intersect_ideals(*found).to_sympy() == zeroset.radical(system).to_sympy() == [x * y - x]
    assert all(f in prime for prime in pickle.loads(pickle.dumps(found)) for f in system)
    assert zeroset.is_member(x * y - x, system, radical=True) and not zeroset.is_member(x * y - x, system)


def test_a_basis_brings_its_order_and_its_field():
    basis = zeroset.groebner([y - x**2], [y, x], order="lex")
    assert zeroset.normal_form(x * y * t, basis).to_sympy() == x**3 * t
    assert zeroset.normal_form("x*y", basis).to_sympy() == x**3
    assert repr(zeroset.normal_form("x^2", zeroset.groebner("x = 3", characteristic=7))) == "2"
    lines = zeroset.decompose("x^2 = 2*t^2*y^2", extension="a^2 - 2", parameters="t")
    assert len(lines) == 2 and repr(zeroset.intersect_ideals(*lines)[0]) == "x^2-2*t^2*y^2"
    assert len(zeroset.factor(x**2 + x + 1, characteristic=4)) == 2
    assert repr(zeroset.resultant(t * x - 1, x**2 - y, x, parameters=t)) == "-t^2*y+1"
    assert repr(zeroset.normal_form("x^2", "x = g", characteristic=4)) == "(g+1)"


def test_ideals_may_be_files(tmp_path):
    (tmp_path / "a.ms").write_text("x,y\n0\nx,\ny")
    assert [repr(f) for f in zeroset.intersect_ideals(tmp_path / "a.ms", "z")] == ["y*z", "x*z"]
    assert (
        zeroset.is_member("x + y", tmp_path / "a.ms")
        and repr(zeroset.resultant(tmp_path / "a.ms", eliminate="x")) == "y"
    )
    with pytest.raises(zeroset.InputError, match="equation 1"):
        zeroset.normal_form("x +", "x")


@pytest.mark.filterwarnings("error")
def test_a_value_may_serve_the_operand_alone():
    assert zeroset.is_member("x - c", "x = 2", let={"c": 2})
