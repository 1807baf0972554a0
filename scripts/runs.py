"""What the differential runs share: their flags, the calls of zeroset, and the tally of their cases."""

import argparse
import itertools
import json
import shlex
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from typing import Any

# A process takes so many cases at once.
CHUNK = 5


def argument_parser(description: str, count: int, timeout: float) -> argparse.ArgumentParser:
    """The flags of every differential run, with these defaults."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--count", type=int, default=count)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--binary", default="target/release/zeroset")
    parser.add_argument("--timeout", type=float, default=timeout, help="seconds for one run")
    parser.add_argument("--jobs", type=int, help="how many cases are examined at once")
    return parser


class Failed(Exception):
    """A run of zeroset ended with an error."""


class Unfinished(Exception):
    """A run of zeroset took too long."""


def ask(options: argparse.Namespace, *arguments: str, text: str = "") -> Any:
    """The JSON answer of zeroset, which gets `text` on its standard input."""
    command = [options.binary, *arguments, "--format=json", "--threads=1"]
    try:
        done = subprocess.run(command, input=text, text=True, capture_output=True, timeout=options.timeout)
    except subprocess.TimeoutExpired:
        raise Unfinished(f"{shlex.join(arguments)} did not finish in {options.timeout:g} s") from None
    if done.returncode != 0:
        raise Failed(f"{shlex.join(arguments)} failed with status {done.returncode}: {done.stderr.strip()}")
    return json.loads(done.stdout)


def judge(case: str, tally: Counter[str], *comparisons: Iterator[str]) -> Counter[str]:
    """Runs the `comparisons`, which yield disagreements, and counts the outcome. Shows `case` unless all agree."""
    faults, delays = [], []
    for comparison in comparisons:
        try:
            faults.extend(comparison)
        except Failed as error:
            faults.append(str(error))
        except Unfinished as error:
            delays.append(str(error))
    tally["disagreed" if faults else "unfinished" if delays else "agreed"] += 1
    if faults or delays:
        print(case, *faults, *delays, "", sep="\n", flush=True)
    return tally


def examine_all(
    options: argparse.Namespace, examine: Callable[[argparse.Namespace, int], Counter[str]], noun: str
) -> int:
    """Examines each case by its number, prints the sum of the tallies, and gives the exit status."""
    with ProcessPoolExecutor(options.jobs, initializer=sys.set_int_max_str_digits, initargs=(0,)) as pool:
        tally = sum(pool.map(examine, itertools.repeat(options), range(options.count), chunksize=CHUNK), Counter())
    print(f"{options.count} {noun}: " + ", ".join(f"{count} {what}" for what, count in sorted(tally.items())))
    return int(tally["disagreed"] > 0)
