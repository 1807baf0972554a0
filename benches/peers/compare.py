#!/usr/bin/env python3
"""Times zeroset beside whichever of msolve, PARI/GP and MPSolve are installed, and prints a Markdown table.

Times are those of whole processes. msolve is looked for in $MSOLVE, then on the PATH.
"""

import argparse
import ast
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from threading import Timer
from typing import NamedTuple

import chart
import systems

SUITES = {
    "groebner": "katsura-11 katsura-12 cyclic-8 eco-12 noon-8 reimer-7 quadrics-11",
    "modular": "katsura-12 eco-12 noon-6 quadrics-10",
    "rational": "katsura-9 katsura-10 eco-10 eco-11 noon-5 cyclic-6 reimer-5 quadrics-7",
    "roots": "dense-2000 mignotte-400 wilkinson-400 laguerre-400",
}

# Takes from an output the part on which solvers must agree.
Reader = Callable[[str], object]


class Measure(NamedTuple):
    seconds: float
    megabytes: float
    solver: str
    answer: object


def measure(solver: str, command: list[str], read: Reader, limit: float) -> Measure | None:
    """One run, with the part of its output on which solvers must agree; None if it fails or takes too long."""
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.DEVNULL)
        timer = Timer(limit, process.kill)
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        output.seek(0)
        return Measure(seconds, usage.ru_maxrss / 1024, solver, read(output.read())) if status == 0 else None


def monomial_set(texts: list[str]) -> set[str]:
    return {re.sub(r"\^1\b|\s", "", text) for text in texts}


def msolve_lists(output: str) -> list:
    return ast.literal_eval(re.sub(r"/\s*(2\^)?\d+|:\s*$", "", output))


def ours(suite: str, binary: str, path: str, threads: str) -> tuple[str, list[str], Reader]:
    arguments, read = {
        "groebner": (["groebner", "--leading"], lambda answer: monomial_set(answer["basis"])),
        "modular": (["solve"], lambda answer: answer["distinct"]),
        "rational": (["solve"], lambda answer: len(answer["solutions"])),
        "roots": (["roots"], lambda answer: len(answer["solutions"])),
    }[suite]
    command = [binary, *arguments, path, "--format", "json", "--threads", threads]
    return "zeroset", command, lambda output: read(json.loads(output))


def peers(suite: str, name: str, path: str, threads: str) -> list[tuple[str, list[str], Reader]]:
    if suite != "roots":
        flags, read = {
            "groebner": ("-l 44 -g 1", lambda output: monomial_set(re.search(r"\[(.*)\]", output, re.S)[1].split(","))),
            "modular": ("-l 44", lambda output: msolve_lists(output)[1][5][1][0][0]),
            "rational": ("-p 64", lambda output: len(msolve_lists(output)[1][1])),
        }[suite]
        return [("msolve", [os.environ.get("MSOLVE", "msolve"), "-f", path, "-t", threads, *flags.split()], read)]
    coefficients = systems.coefficients(name)
    Path(f"{path}.gp").write_text(f"print(#polrootsreal(Polrev({coefficients}))); quit")
    lines = [f"Degree={len(coefficients) - 1};", "Monomial;", "Real;", "Integer;", *map(str, coefficients)]
    Path(f"{path}.pol").write_text("\n".join(lines) + "\n")
    settings = [
        word
        for setting in ("parisizemax=8G", "realbitprecision=64", f"nbthreads={threads}")
        for word in ("-D", setting)
    ]
    return [
        ("MPSolve", ["mpsolve", f"-j{threads}", "-Gi", "-o19", f"{path}.pol"], lambda _: None),
        ("PARI", ["gp", "-q", *settings, f"{path}.gp"], int),
    ]


def compare(suite: str, name: str, options: argparse.Namespace, folder: str) -> float | None:
    """Prints one row, and returns the ratio if a peer has answered."""
    path, threads = f"{folder}/{name}.ms", str(options.threads)
    Path(path).write_text(systems.text(name, options.prime if suite in ("groebner", "modular") else 0))
    own = measure(*ours(suite, options.binary, path, threads), options.timeout)
    if own is None:
        sys.exit(f"zeroset gave no answer on {name}")
    best = None
    for peer in peers(suite, name, path, threads):
        # A peer that is slower than the best so far need not finish.
        run = shutil.which(peer[1][0]) and measure(*peer, best.seconds if best else options.timeout)
        if run and run.answer not in (None, own.answer):
            sys.exit(f"zeroset and {run.solver} disagree on {name}")
        best = run or best
    theirs = (
        f"{best.solver} | {best.seconds:.2f} | {best.megabytes:.0f} | {best.seconds / own.seconds:.1f}"
        if best
        else "none | | |"
    )
    print(f"| {suite} | {name} | {own.seconds:.3f} | {own.megabytes:.0f} | {theirs} |", flush=True)
    return best and best.seconds / own.seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "rows", nargs="*", default=list(SUITES), help=f"any of {', '.join(SUITES)}, or SUITE:FAMILY-SIZE"
    )
    parser.add_argument("--binary", default=str(Path(__file__).parents[2] / "target/release/zeroset"))
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--prime", type=int, default=1073741827)
    parser.add_argument("--timeout", type=float, default=600, help="seconds for one run")
    parser.add_argument("--chart", type=Path, help="an SVG file to write")
    options = parser.parse_args()
    sys.set_int_max_str_digits(0)

    print("| Suite | System | zeroset, s | MB | Fastest peer | s | MB | Ratio |\n|---|---|--:|--:|---|--:|--:|--:|")
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        for suite, _, chosen in (row.partition(":") for row in options.rows):
            if suite not in SUITES:
                parser.error(f"there is no suite {suite}")
            measured = [
                (suite, name, compare(suite, name, options, folder)) for name in (chosen or SUITES[suite]).split()
            ]
            ratios += [row for row in measured if row[2]]
    print()
    for suite in dict.fromkeys(row[0] for row in ratios):
        print(
            f"{suite}: {statistics.geometric_mean(row[2] for row in ratios if row[0] == suite):.1f} in geometric mean"
        )
    if options.chart and ratios:
        options.chart.write_text(chart.svg(ratios))


if __name__ == "__main__":
    main()
