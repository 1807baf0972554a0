"""`prepare`, and what its family solves and follows."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
import zeroset

x, y, a, b = sp.symbols("x y a b")


def test_values_come_as_rows_columns_or_arrays():
    family = zeroset.prepare([x**2 - a, x * y - b], [a, b])
    assert (family.variables, family.parameters, family.paths) == ((x, y), [a, b], 2)
    wanted = [[[-2, -3], [2, 3]], [[-0.5, -2], [0.5, 2]]]
    for values in (
        [[4, 6], [0.25, 1]],
        np.array([[4, 6], [0.25, 1]]),
        {"b": [6, 1], a: [4, Fraction(1, 4)]},
        [{a: 4, b: 6}, {b: "1", a: sp.Rational(1, 4)}],
    ):
        assert family.solve(values).to_numpy().tolist() == wanted
    assert family.solve([4, 6]).counts == family.solve(np.array([[4, 6]])).counts == [2]
    assert family.solve([]).counts == []
    assert family.solve([[sp.sqrt(16), sp.sqrt(2)]])[0].to_sympy()[1] == {x: 2, y: sp.sqrt(2) / 2}
    assert np.allclose(family.solve([[2j, 2]]).to_numpy(), [[[-1 - 1j, -1 + 1j], [1 + 1j, 1 - 1j]]])
    assert pickle.loads(pickle.dumps(family)).solve([[4, 6]]).to_numpy().tolist() == wanted[:1]


@pytest.mark.parametrize("values", [[[1, 2, 3]], [1], {"a": [1]}, {"a": [1], "c": [2]}, [[1, float("nan")]], "ab"])
def test_values_that_do_not_fit_are_refused(values):
    with pytest.raises(zeroset.InputError):
        zeroset.prepare("x^2 = a, x*y = b", "a, b").solve(values)


@pytest.mark.parametrize(
    "flags", [{}, {"complex": True}, {"box": (0, 3)}, {"let": {"c": 3}}, {"seed": 5, "threads": 2}, {"real": True}]
)
def test_a_family_agrees_with_solve(flags):
    text = "x^3 + a*x*y = 2, y^2 + b*x = " + ("c" if "let" in flags else "3")
    rows = np.random.default_rng(2).normal(size=(12, 2))
    batch = zeroset.prepare(text, ["a", "b"], **flags).solve(rows)
    for found, (first, second) in zip(batch, rows):
        right = zeroset.solve(text, **{**flags, "let": {**flags.get("let", {}), "a": first, "b": second}})
        assert found.guarantee == "numerical" and np.allclose(found.to_numpy(), right.to_numpy(), rtol=1e-12, atol=0)


def test_no_answer_depends_on_the_threads():
    rows, text = np.random.default_rng(3).normal(size=(300, 2)), "x^2 + y^2 = a^2, x^3 - y = b"
    first, second = (zeroset.prepare(text, "a b", threads=count).solve(rows).to_numpy() for count in (1, 3))
    assert first.tobytes() == second.tobytes()


def test_measured_data_needs_a_tolerance():
    text, values = "cos(t) = a, sin(t) = b, 0 < t < 8", {"a": [0.5403, 0.5], "b": [0.8415, 0.5]}
    with pytest.warns(zeroset.ZerosetWarning, match="tolerance"):
        assert zeroset.solve_many(text, values).counts == [0, 0]
    batch = zeroset.solve_many(text, values, tolerance=1e-3)
    assert batch.counts == [2, 0] and np.allclose(batch[0].to_numpy(), [[1], [1 + 2 * np.pi]], atol=1e-4)


@pytest.mark.parametrize("tolerance", [-1e-3, 1, 2.5])
def test_a_tolerance_out_of_range_is_refused_at_once(tolerance):
    with pytest.raises(zeroset.InputError, match="at least 0 and below 1"):
        zeroset.prepare("x^2 = a, x = b", "a, b", tolerance=tolerance)


def test_a_branch_goes_round_the_nose_of_a_power_line():
    family = zeroset.prepare("f = -p, e - e^2 - f^2 = 0", "p")
    low, high = family.solve([0.3])[0]
    branch = family.follow(high, {"p": 0.3}, [2])
    (fold,) = branch.folds
    assert (branch.end, branch["p"][fold], branch["e"][fold]) == ("returned", pytest.approx(0.5), pytest.approx(0.5))
    assert np.allclose(branch.points[-1], np.array(low)) and branch.values[-1] == [0.3]
    assert pickle.loads(pickle.dumps(branch)) == branch
    with pytest.raises(zeroset.InputError, match="no simple solution"):
        family.follow([5, 5], 0.3, 2)
