#!/usr/bin/env python3
"""Times one thread against two, and one rank against two, and models the speed-up on many of either.

The ranks need mpirun, and a binary that is built with `--features mpi`.
"""

import argparse
import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import systems

THREADS = (4, 16, 64)
RANKS = (16, 64, 256, 1024)
# Shared memory alone, which spares Open MPI the search for a network.
LAUNCHER = "mpirun --allow-run-as-root --oversubscribe --mca pml ob1 --mca btl self,vader -n".split()


def medians(commands: list[list[str]], runs: int) -> list[float]:
    """The median seconds of each command. Turns are taken, so that noise falls on all alike."""
    times, outputs = [[] for _ in commands], set()
    for _ in range(runs):
        for command, own in zip(commands, times):
            start = time.perf_counter()
            outputs.add(subprocess.check_output(command, stdin=subprocess.DEVNULL))
            own.append(time.perf_counter() - start)
    if len(outputs) > 1:
        sys.exit("the outputs differ")
    return [statistics.median(own) for own in times]


def serial_share(solve: list[str], runs: int) -> None:
    """The share of the work that is done while the second of two threads is idle, and what Amdahl's law makes of it."""
    shares = []
    for _ in range(runs):
        start = time.perf_counter()
        process = subprocess.Popen(solve, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
        usage = os.wait4(process.pid, 0)[2]
        shares.append(2 * (time.perf_counter() - start) / (usage.ru_utime + usage.ru_stime) - 1)
    share = statistics.median(shares)
    gains = (f"{1 / (share + (1 - share) / threads):.1f} on {threads}" for threads in THREADS)
    print(f"  serial share {share:.1%}, model: " + ", ".join(gains), flush=True)


def model(solve: list[str], folder: Path, runs: int) -> None:
    """A run that finds all its primes in a checkpoint does the serial phases alone."""
    resume = [*solve, "--checkpoint", folder]
    subprocess.check_output(resume)
    primes = len(list(folder.glob("*-*.zsc")))
    whole, serial = medians([solve, resume], runs)
    each = (whole - serial) / primes
    gains = [whole / (serial + math.ceil(primes / ranks) * each) for ranks in RANKS]
    print(f"  serial {serial:.2f} s, {primes} primes of {1000 * each:.0f} ms")
    print("  model: " + ", ".join(f"{gain:.1f} on {ranks}" for gain, ranks in zip(gains, RANKS)), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("system", help="such as katsura-10")
    parser.add_argument("--characteristic", type=int, default=0)
    parser.add_argument("--job", default="solve", help="the subcommand with its flags, such as 'groebner --leading'")
    parser.add_argument("--binary", default="target/release/zeroset")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--parts", nargs="+", choices=["threads", "serial", "ranks", "model"], default=["threads"])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "system.ms")
        path.write_text(systems.text(options.system, options.characteristic))
        solve = lambda threads: [options.binary, *options.job.split(), path, "--threads", str(threads)]
        # Ranks share the primes, which only a parametrization is sure to need.
        lift = [*solve(1), "--parametrization"]
        pairs = {"threads": [solve(1), solve(2)], "ranks": [[*LAUNCHER, count, *lift] for count in "12"]}
        print(options.system)
        for part in options.parts:
            if part == "model":
                model(lift, Path(folder, "primes"), options.runs)
            elif part == "serial":
                serial_share(solve(2), options.runs)
            else:
                one, two = medians(pairs[part], options.runs)
                print(f"  {part}: one {one:.2f} s, two {two:.2f} s, gain {one / two:.2f}", flush=True)


if __name__ == "__main__":
    main()
