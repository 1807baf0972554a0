"""The progress bar, which appears only on long work, in a terminal or a notebook."""

from __future__ import annotations

import sys
import time

DELAY_SECONDS = 0.7
WIDTH = 30


def has_audience() -> bool:
    is_terminal = getattr(sys.stderr, "isatty", bool)()
    return bool(is_terminal) or type(sys.stderr).__module__.startswith(("ipykernel", "google.colab"))


class Bar:
    """One line of standard error, which is cleared at the end."""

    def __init__(self) -> None:
        self.start = time.monotonic()
        self.length = 0

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        elapsed = time.monotonic() - self.start
        if elapsed < DELAY_SECONDS:
            return
        if total:
            self.draw(f"{elapsed:3.0f}s {stage} [{'=' * (WIDTH * min(done, total) // total):{WIDTH}}] {done}/{total}")
        else:
            self.draw(f"{elapsed:3.0f}s {stage}: {done}" if stage else f"{elapsed:3.0f}s")

    def draw(self, line: str, end: str = "") -> None:
        print(f"\r{line:{self.length}}", end=end, file=sys.stderr, flush=True)
        self.length = len(line)

    def clear(self) -> None:
        if self.length:
            self.draw("", end="\r")
