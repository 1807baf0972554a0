#!/usr/bin/env python3
"""Meshes surfaces from Herwig Hauser's gallery, checks each mesh with trimesh, and prints a Markdown table.

The columns on triangles leave out those at a vertex where the gradient vanishes.
"""

import argparse
import json
import re
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import sympy
import trimesh

GALLERY = {
    "Calyx": "x^2 + y^2*z^3 - z^4",
    "Calypso": "x^2 + y^2*z - z^2",
    "Columpius": "x^3*y + x*z^3 + y^3*z + z^3 + 7*z^2 + 5*z",
    "Cube": "x^6 + y^6 + z^6 - 1",
    "Daisy": "(x^2 - y^3)^2 - (z^2 - y^2)^3",
    "Dingdong": "x^2 + y^2 + z^3 - z^2",
    "Distel": "x^2 + y^2 + z^2 + 1000*(x^2 + y^2)*(x^2 + z^2)*(y^2 + z^2) - 1",
    "Durchblick": "x^3*y + x*z^3 + y^3*z + z^3 + 5*z",
    "Eistüte": "(x^2 + y^2)^3 - 4*x^2*y^2*(z^2 + 1)",
    "Eve": "x^2/2 + 2*x*z^2 + 5*y^6 + 15*y^4 + z^2/2 - 15*y^5 - 5*y^3",
    "Flirt": "x^2 - x^3 + y^2 + y^4 + z^3 - 10*z^4",
    "Geisha": "x^2*y*z + x^2*z^2 - y^3*z - y^3",
    "Harlekin": "x^3*z + 10*x^2*y + x*y^2 + y*z^2 - z^3",
    "Helix": "6*x^2 - 2*x^4 - y^2*z^2",
    "Herz": "y^2 + z^3 - z^4 - x^2*z^2",
    "Himmel und Hölle": "x^2 - y^2*z^2",
    "Kolibri": "x^3 + x^2*z^2 - y^2",
    "Leopold": "100*x^2*y^2*z^2 + 3*x^2 + 3*y^2 + z^2 - 1",
    "Plop": "x^2 + (z + y^2)^3",
    "Seepferdchen": "(x^2 - y^3)^2 - (x + y^2)*z^3",
    "Sofa": "x^2 + y^3 + z^5",
    "Solitude": "x^2*y*z + x*y^2 + y^3 + y^3*z - x^2*z^2",
    "Süß": "(x^2 + 9*y^2/4 + z^2 - 1)^3 - x^2*z^3 - 9*y^2*z^3/80",
    "Taube": "256*z^3 - 128*x^2*z^2 + 16*x^4*z + 144*x*y^2*z - 4*x^3*y^2 - 27*y^4",
    "Spitz": "(y^3 - x^2 - z^2)^3 - 27*x^2*y^3*z^2",
    "Zitrus": "x^2 + z^2 - y^3*(1 - y)^3",
}

SLENDER_DEGREES = 10
# A gradient below this is all rounding.
LEAST_GRADIENT = 1e-9


def quality(mesh: trimesh.Trimesh, equation: str) -> tuple[float, int]:
    """The share of slender triangles, and the number that face away from the gradient at all their corners."""
    f, names = sympy.sympify(equation), sympy.symbols("x y z")
    slopes = [sympy.lambdify(names, f.diff(name))(*mesh.vertices.T) + np.zeros(len(mesh.vertices)) for name in names]
    gradients = np.stack(slopes, axis=1)[mesh.faces]
    is_smooth = (np.linalg.norm(gradients, axis=2) > LEAST_GRADIENT).all(axis=1)
    is_slender = mesh.face_angles.min(axis=1) < np.radians(SLENDER_DEGREES)
    is_wrong = (np.einsum("tck,tk->tc", gradients, mesh.triangles_cross) < 0).all(axis=1)
    return (is_slender & is_smooth).sum() / max(1, is_smooth.sum()), (is_wrong & is_smooth).sum()


def row(equation: str, options: argparse.Namespace, path: Path) -> tuple[bool, str]:
    """Whether the surface is decided, and the cells of its row."""
    flags = ["--variables=x,y,z", f"--box={options.box}", "--format=json", "--threads=1", "-o", path, *options.flags]
    start = time.perf_counter()
    done = subprocess.run(
        [options.binary, "surface", "-e", equation, f"--timeout={options.timeout}", *flags], capture_output=True
    )
    seconds = time.perf_counter() - start
    if done.returncode:
        return False, f"{seconds:.2f} | {re.sub(r'^error: ', '', done.stderr.decode().strip())} | | | | |"
    answer, mesh = json.loads(done.stdout), trimesh.load_mesh(path, process=False)
    if answer["watertight"] and not answer["singular_curves"]:
        assert mesh.is_watertight and mesh.is_winding_consistent, equation
        assert len(mesh.vertices) - len(mesh.edges_unique) + len(mesh.faces) == answer["euler_characteristic"], equation
    slender, wrong = quality(mesh, equation) if answer["triangles"] else (0, 0)
    counts = " | ".join(str(answer[key]) for key in ("guarantee", "components", "euler_characteristic", "triangles"))
    return not answer["undecided"], f"{seconds:.2f} | {counts} | {100 * slender:.2f} | {wrong}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("surfaces", nargs="*", default=list(GALLERY), help="names from the gallery, or polynomials")
    parser.add_argument("--binary", default="target/release/zeroset")
    parser.add_argument("--box", default="-2:2")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for one run")
    parser.add_argument("--flags", type=str.split, default=[], help="more flags for zeroset")
    options, decided = parser.parse_args(), 0
    print("| Surface | Seconds | Guarantee | Components | χ | Triangles | Slender, % | Facing wrong |")
    print("|---|--:|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for name in options.surfaces:
            is_decided, cells = row(GALLERY.get(name, name), options, Path(folder, "mesh.ply"))
            decided += is_decided
            print(f"| {name} | {cells} |", flush=True)
    print(f"\n{decided} of {len(options.surfaces)} decided")


if __name__ == "__main__":
    main()
