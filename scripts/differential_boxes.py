#!/usr/bin/env python3
"""Checks the search over boxes on random problems with elementary functions.

A system has a planted solution, which must be listed or lie in an undecided box. An optimum must lie below the value at
every sample, and agree with SCIP's where `pyscipopt` is installed.
"""

import argparse
import importlib
import importlib.util
import math
import random
import sys
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from runs import argument_parser, ask, examine_all, judge

NAMES = ["u", "v", "w"]
REACH = 2
BOX = f"--box=-{REACH}:{REACH}"
# Each has a value on the whole box, and SCIP knows it.
FUNCTIONS = ["exp({}/2)", "sin({})", "cos({})", "log(1 + ({})**2)", "sqrt(3 + ({})**2)", "({})**3/4"]
# SCIP's tolerances allow it to be off by about so much.
SCIP_SLACK = 1e-4
SCIP_SECONDS = 2


def expression(rng: random.Random) -> str:
    """A sum of multiples of functions, some of them of products."""

    def term() -> str:
        a, b = rng.sample(NAMES, 2)
        argument = rng.choice([a, f"({a} - {b})", f"{a}*{b}"])
        return f"{rng.choice([-3, -2, -1, 1, 2, 3])}*{rng.choice(FUNCTIONS).format(argument)}"

    return " + ".join([*NAMES, *(f"({term()})" for _ in range(3))])


def evaluate(text: str, library: Any, values: list[Any]) -> Any:
    functions = {name: getattr(library, name) for name in ("exp", "sin", "cos", "log", "sqrt")}
    return eval(text, functions | dict(zip(NAMES, values, strict=True)))


def check_system(options: argparse.Namespace, rng: random.Random, tally: Counter[str]) -> Iterator[str]:
    point = [Fraction(rng.randint(-15, 15), 8) for _ in NAMES]
    equations = []
    for _ in NAMES:
        left = right = expression(rng)
        for name, value in zip(NAMES, point, strict=True):
            right = right.replace(name, f"({value})")
        equations.append(f"{left} = {right}")
    found = ask(options, "solve", BOX, "-e", ", ".join(equations))

    def holds(box: list[list[str]]) -> bool:
        return all(Fraction(low) <= x <= Fraction(high) for (low, high), x in zip(box, point, strict=True))

    if any(holds(solution["box"]) for solution in found["solutions"]):
        tally["planted and proved"] += 1
    elif any(map(holds, found["undecided"])):
        tally["planted and undecided"] += 1
    else:
        yield f"the planted solution of {', '.join(equations)} is lost"


def scip_minimum(objective: str, condition: str) -> float | None:
    """None if SCIP is not installed, or takes too long."""
    if importlib.util.find_spec("pyscipopt") is None:
        return None
    scip = importlib.import_module("pyscipopt")
    model = scip.Model()
    model.hideOutput()
    unknowns, value = [model.addVar(lb=-REACH, ub=REACH) for _ in NAMES], model.addVar(lb=None)
    model.addCons(evaluate(objective, scip, unknowns) <= value)
    model.addCons(evaluate(condition, scip, unknowns) <= 0)
    model.setObjective(value)
    model.setParam("limits/gap", SCIP_SLACK / 10)
    model.setParam("limits/time", SCIP_SECONDS)
    model.optimize()
    if model.getStatus() == "timelimit":
        return None
    return float(model.getObjVal()) if model.getNSols() else math.inf


def check_optimum(options: argparse.Namespace, rng: random.Random, tally: Counter[str]) -> Iterator[str]:
    objective, condition = expression(rng), expression(rng)
    found = ask(options, "minimize", BOX, "--method", "boxes", f"--objective={objective}", "-e", f"{condition} <= 0")
    low, high = (float(Fraction(end)) for end in found["value"]["box"]) if "value" in found else (math.inf, math.inf)
    samples = ([rng.uniform(-REACH, REACH) for _ in NAMES] for _ in range(300))
    is_right = all(evaluate(objective, math, x) >= low for x in samples if evaluate(condition, math, x) < -1e-9)
    other = scip_minimum(objective, condition)
    if other is not None:
        is_right &= math.isclose(other, high, rel_tol=SCIP_SLACK, abs_tol=SCIP_SLACK)
    if not is_right:
        yield f"the minimum of {objective} where {condition} <= 0 is another"
    tally["optima compared with samples" if other is None else "optima compared with SCIP"] += 1


def examine(options: argparse.Namespace, number: int) -> Counter[str]:
    check, tally = [check_system, check_optimum][number % 2], Counter[str]()
    return judge(f"problem {number}:", tally, check(options, random.Random(options.seed << 32 | number), tally))


def main() -> int:
    return examine_all(argument_parser(__doc__, count=200, timeout=60).parse_args(), examine, "problems")


if __name__ == "__main__":
    sys.exit(main())
