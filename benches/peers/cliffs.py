#!/usr/bin/env python3
"""Times `zeroset solve` beside msolve and Singular on the families of `applications.py`, and prints a Markdown table.

Times are processor seconds of whole processes on one thread. A peer is stopped once it is clearly the slower. Singular
runs `solve` of its library over the rationals; modulo a prime it only computes a lexicographic basis, and finds no
roots. Both peers get `u * g - 1` for an inequation `g != 0`.
msolve is looked for in $MSOLVE, then on the PATH. Exits 1 if a degree differs, or a peer is over twice as fast.
"""

import argparse
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import applications
from systems import Polynomial

# Differences below this many seconds are those of starting a process.
NOISE = 0.03


class Run(NamedTuple):
    seconds: float
    output: str | None
    is_stopped: bool

    def __str__(self) -> str:
        return f"> {self.seconds:.1f}" if self.is_stopped else "fails" if self.output is None else f"{self.seconds:.3f}"


def run(command: list[str], limit: float) -> Run:
    def start_timer() -> None:
        signal.setitimer(signal.ITIMER_PROF, limit)

    with tempfile.TemporaryFile("w+") as output:
        quiet = subprocess.DEVNULL
        process = subprocess.Popen(command, stdin=quiet, stdout=output, stderr=quiet, preexec_fn=start_timer)  # noqa: PLW1509
        _, status, usage = os.wait4(process.pid, 0)
        output.seek(0)
        is_stopped = os.WIFSIGNALED(status) and os.WTERMSIG(status) == signal.SIGPROF
        text = output.read()
        # Singular reports an error after a question mark, and exits as if all were well.
        return Run(usage.ru_utime + usage.ru_stime, None if status or "   ? " in text else text, is_stopped)


def write_inputs(system: applications.System, characteristic: int, folder: Path) -> None:
    def texts(polynomials: list[Polynomial]) -> list[str]:
        return [f.text(characteristic) or "0" for f in polynomials]

    names = [f"x{v}" for v in range(system.variables + len(system.inequations))]
    own, inverses = names[: system.variables], names[system.variables :]
    conditions = texts(system.equations) + [f"{g}!=0" for g in texts(list(system.inequations))]
    (folder / "ours.ms").write_text(f"{','.join(own)}\n{characteristic}\n" + ",\n".join(conditions) + "\n")
    inverted = [Polynomial({(u,): 1}) * g - 1 for u, g in enumerate(system.inequations, system.variables)]
    variables, equations = ",".join(inverses + own), ",\n".join(texts(system.equations + inverted))
    (folder / "peer.ms").write_text(f"{variables}\n{characteristic}\n{equations}\n")
    basis = f"ring r = {characteristic}, ({variables}), dp; option(redSB); ideal g = std(ideal({equations}));"
    finite = f"ring s = {characteristic}, ({variables}), lp; ideal h = fglm(r, g);"
    rational = 'LIB "solve.lib"; def s = solve(g, 19, "nodisplay");'
    (folder / "peer.sing").write_text(f"{basis} vdim(g);\n{finite if characteristic else rational} quit;\n")


def compare(name: str, size: int, options: argparse.Namespace, folder: Path) -> bool:
    """Prints one row, and tells whether all is well."""
    characteristic = applications.FAMILIES[name].characteristic
    write_inputs(applications.system(name, size), characteristic, folder)
    command = [options.binary, "solve", str(folder / "ours.ms"), "--format", "json", "--threads", "1"]
    ours = run(command, options.timeout)
    answer = json.loads(ours.output) if ours.output else {"degree": "", "distinct": "", "solutions": []}
    limit = min(max(options.patience, ours.seconds), options.timeout)
    commands = [
        [os.environ.get("MSOLVE", "msolve"), "-f", str(folder / "peer.ms"), "-p", "64"],
        ["Singular", "-q", "--no-warn", str(folder / "peer.sing")],
    ]
    peers = [run(command, limit) if limit and shutil.which(command[0]) else None for command in commands]
    notes = [] if ours.output else ["no answer"]
    if any(peer and peer.output and ours.seconds > 2 * peer.seconds + NOISE for peer in peers):
        notes.append("slower")
    degree = peers[1] and peers[1].output and re.match(r"\d+", peers[1].output)
    if degree and ours.output and int(degree[0]) != answer["degree"]:
        notes.append(f"Singular has degree {degree[0]}")
    cells = [name, size, characteristic, answer["degree"], len(answer["solutions"]), ours, *(p or "" for p in peers)]
    print("| " + " | ".join(map(str, [*cells, ", ".join(notes)])) + " |", flush=True)
    return not notes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", default=list(applications.FAMILIES), help="FAMILY, or FAMILY:SIZE")
    parser.add_argument("--binary", default=str(Path(__file__).parents[2] / "target/release/zeroset"))
    parser.add_argument("--timeout", type=float, default=10, help="seconds for one run")
    parser.add_argument("--patience", type=float, default=1, help="seconds that a peer gets at least")
    parser.add_argument("--keep", type=Path, help="a folder in which to leave the inputs of the last row")
    options = parser.parse_args()
    sys.set_int_max_str_digits(0)
    print("| Family | Size | Characteristic | Degree | Listed | zeroset, s | msolve, s | Singular, s | |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|---|")
    verdicts = []
    with tempfile.TemporaryDirectory() as folder:
        for name, _, size in (row.partition(":") for row in options.rows):
            if name not in applications.FAMILIES:
                parser.error(f"there is no family {name}")
            sizes = [int(size)] if size else applications.FAMILIES[name].sizes
            verdicts += [compare(name, size, options, options.keep or Path(folder)) for size in sizes]
    return int(not all(verdicts))


if __name__ == "__main__":
    sys.exit(main())
