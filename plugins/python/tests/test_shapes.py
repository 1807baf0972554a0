"""Curves and meshes, checked with an independent library."""

import numpy as np
import pytest
import sympy as sp
import trimesh
import zeroset
from sympy.abc import x, y, z

TORUS = (x**2 + y**2 + z**2 + 3) ** 2 - 16 * (x**2 + y**2)


def test_the_arcs_of_a_curve_lie_on_it():
    (arc,) = zeroset.curve(x**2 + 4 * y**2 - 4).arcs
    assert np.allclose(arc[:, 0] ** 2 + 4 * arc[:, 1] ** 2, 4) and (arc[0] == arc[-1]).all()
    assert zeroset.curve(TORUS, polar=z, box=(-4, 4)).loops == 2


@pytest.mark.parametrize("suffix", ["stl", "obj", "ply"])
def test_a_saved_torus_is_a_solid(suffix, tmp_path):
    zeroset.surface(TORUS, box=(-4, 4)).save(tmp_path / f"torus.{suffix}")
    mesh = trimesh.load(tmp_path / f"torus.{suffix}")
    assert mesh.is_volume and mesh.euler_number == 0 and mesh.volume == pytest.approx(4 * np.pi**2, rel=0.01)


def test_a_solid_is_closed_at_the_box():
    found = zeroset.surface(x**2 + y**2 - 1, (x, y, z), box=(-2, 2), solid=True)
    mesh = trimesh.Trimesh(found.vertices, found.triangles, process=False)
    assert mesh.is_volume and mesh.volume == pytest.approx(4 * np.pi, rel=0.01)


def test_a_name_stays_text_in_a_picture(tmp_path):
    odd = sp.Symbol("<script>")
    circle = zeroset.curve(odd**2 + y**2 - 1)
    assert circle._repr_svg_().startswith("<svg") and "<script>" not in circle.to_svg()
    with pytest.raises(zeroset.InputError, match="format"):
        circle.save(tmp_path / "circle.png")
    assert not list(tmp_path.iterdir())
