#!/usr/bin/env python3
"""Compares the output of `zeroset msolve` with that of msolve: formats.py MSOLVE FILE.ms...

Bases must be the same but for white space. Solutions must have the same structure and meeting boxes, and zeroset's
parametrization must solve the equations, which PARI checks modulo a prime.
"""

import argparse
import re
import subprocess
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path

CHECK_PRIME = 2**61 - 1


def output(command: list[str], timeout: float) -> str | None:
    try:
        done = subprocess.run(command, capture_output=True, text=True, timeout=timeout)
    except subprocess.TimeoutExpired:
        return None
    return re.sub(r"\s", "", done.stdout) if done.returncode == 0 and done.stdout else None


def data(text: str) -> list:
    exact = re.sub(r"(-?\d+)/2(?:\^(\d+))?", lambda m: f"F({m[1]},2**{m[2] or 1})", text.rstrip(":"))
    return eval(exact, {"__builtins__": {}, "F": Fraction})


def boxes(parts: list, variables: list[str]) -> list[list[list[Fraction]]]:
    """Each box in the order of the input."""
    names = parts[0][3] if len(parts) > 1 else variables
    return [[box[names.index(name)] for name in variables] for box in parts[-1][1]]


def solves(parametrization: list, variables: list[str], equations: str) -> bool:
    p, _, _, names, form, (_, ((_, w), (_, denominator), coordinates)) = parametrization
    q = p or CHECK_PRIME
    polynomial = lambda coefficients: f"Mod(Polrev({[c % q for c in coefficients]},'t_),{q})"
    lines = [f"w_={polynomial(w)};d_=1/Mod({polynomial(denominator)},w_);"]
    values = [f"-d_*{polynomial(v[0][1])}/{v[1] if len(v) > 1 else 1}" for v in coordinates] + ["Mod('t_,w_)"]
    lines += [f"v_{k}={value};" for k, value in enumerate(values)]
    tie = "+".join(f"({c})*v_{k}" for k, c in enumerate(form)) if len(names) > len(variables) else "0"
    renamed = re.sub(r"[^\W\d]\w*", lambda m: f"v_{names.index(m[0])}", equations).rstrip(",")
    lines.append(f"print(issquarefree(w_) && Mod(1,{q})*[{renamed},{tie}]==0)")
    checked = subprocess.run(
        ["gp", "-q", "-D", "parisizemax=4G"], input="\n".join(lines), text=True, capture_output=True
    )
    return checked.stdout.strip() == "1"


def difference(ours: str, theirs: str, variables: list[str], equations: str) -> str | None:
    (status, *parts), (other_status, *others) = data(ours), data(theirs)
    if status != 0 or other_status != 0 or len(parts) != len(others):
        return None if ours == theirs else "another structure"
    if len(parts[0]) > 2:
        sizes = [(part[0][0], part[0][2], part[0][5][1][0][0]) for part in (parts, others)]
        if sizes[0] != sizes[1] or not solves(parts[0], variables, equations):
            return f"another parametrization: {sizes}"
    if len(parts[-1]) == 2:
        mine, other = boxes(parts, variables), boxes(others, variables)
        meet = lambda a, b: all(s[0] <= t[1] and t[0] <= s[1] for s, t in zip(a, b))
        if len(mine) != len(other) or not all(any(meet(a, b) for b in other) for a in mine):
            return f"other boxes: {len(mine)} and {len(other)}"
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("msolve")
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--binary", default="target/release/zeroset")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for msolve; zeroset gets three times that")
    options, tally = parser.parse_args(), Counter()
    sys.set_int_max_str_digits(0)
    for file in options.files:
        names, _, equations = (re.sub(r"\s", "", part) for part in file.read_text().split("\n", 2))
        for flags in ["-g 1", "-g 2", "", "-P 1"]:
            arguments = ["-f", str(file), *flags.split()]
            if not (theirs := output([options.msolve, *arguments], options.timeout)):
                tally["msolve failed or was too slow"] += 1
                continue
            ours = output([options.binary, "msolve", *arguments], 3 * options.timeout)
            if not ours or "-g" in flags:
                fault = None if ours == theirs else "another text" if ours else "no answer"
            else:
                fault = difference(ours, theirs, names.split(","), equations)
            tally["differ" if fault else "agree"] += 1
            if fault:
                print(f"{file.stem} {flags}: {fault}", flush=True)
    print(", ".join(f"{count} {what}" for what, count in sorted(tally.items())))
    return int(tally["differ"] > 0)


if __name__ == "__main__":
    sys.exit(main())
