"""A question in the form that the native module takes, and the call that answers it."""

from __future__ import annotations

import os
import re
import sys
import warnings
from dataclasses import dataclass, field, replace
from typing import Any

from . import _native, _schema
from ._errors import InputError, InternalError, LimitError, Placed, UndecidedError, ZerosetError, ZerosetWarning
from ._names import Names
from ._progress import Bar, has_audience
from ._types import Progress, Record

ERRORS = {"input": InputError, "limit": LimitError, "undecided": UndecidedError, "panic": InternalError}
LINE_END = re.compile("\r\n|[\n\r\x0b\x0c\x85\u2028\u2029]")
LONGEST_EXCERPT = 80

# The library's advice names the flags of the command.
KEYWORDS = [
    (re.compile(r"--let (\w+)=([\d.]+)"), r'let={"\1": \2}'),
    (re.compile(r"--imaginary (\w+)"), r'imaginary="\1"'),
    (re.compile(r"--(method|sense) ([a-z-]+)"), r'\1="\2"'),
    (re.compile(r"(?<![\w-])--([a-z]{3,})-([a-z]{3,})"), r"\1_\2="),
    (re.compile(r"(?<![\w-])--([a-z]{3,})"), r"\1="),
]

if hasattr(os, "register_at_fork"):
    # Idle threads would be of no use to the child, and Python warns of a fork while there are any.
    os.register_at_fork(before=_native.release_threads)


def warn(warning: ZerosetWarning | str) -> None:
    """Warns at the line of the caller's code that entered this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, ZerosetWarning, stacklevel=level)


def brief(value: object) -> str:
    try:
        text = " ".join(str(value).split())
    except ValueError:  # It holds an integer that Python refuses to write.
        text = "…"
    return text if len(text) <= LONGEST_EXCERPT else text[:LONGEST_EXCERPT] + "…"


@dataclass(frozen=True)
class Request:
    """It is plain data, so that an answer can keep it, be pickled with it, and ask again for more digits."""

    fields: Record
    names: Names = field(default_factory=Names)
    origins: dict[int, Any] = field(default_factory=dict)
    """By their places, the equations that were no strings, so that their texts mean nothing to the asker."""
    approximated: tuple[str, ...] = ()
    """The names of the constants, such as π, that stand as decimals."""
    progress: Progress = None
    is_quiet: bool = False

    def changed(self, **fields: object) -> Request:
        return replace(self, fields={**self.fields, **fields})

    def for_later(self) -> Request:
        """The request that an answer keeps. It repeats no warning, and holds on to no function and no folder."""
        progress = False if callable(self.progress) else self.progress
        return Request(
            {**self.fields, "checkpoint": None, "explain": False}, self.names, {}, self.approximated, progress, True
        )

    def ask(self, task: str) -> Record:
        answer = self.ask_unchecked(task)
        if "error" in answer:
            raise self.error(answer["error"])
        return answer

    def ask_unchecked(self, task: str) -> Record:
        watch = Watch(self)
        try:
            objects, others = _native.ask(task, self.fields, watch)
            return _schema.record([*_schema.parse(objects), others])
        finally:
            watch.bar.clear()

    def variables(self) -> list[str]:
        """The unknowns. Unless they are declared, this reads the texts."""
        known = self.fields.get("variables")
        return list(replace(self, is_quiet=True).ask("read")["variables"] if known is None else known)

    def error(self, note: Record) -> ZerosetError:
        error = ERRORS.get(note["kind"], ZerosetError)()
        error.args = (self.describe(note, error if isinstance(error, Placed) else Placed()),)
        return error

    def describe(self, note: Record, place: Placed) -> str:
        """The message of a note from the native module. Its position goes into `place`."""
        cause: str = note["cause"]
        for flag, keyword in KEYWORDS:
            cause = flag.sub(keyword, cause)
        cause = self.names.restore(cause)
        if "line" not in note:
            return cause
        texts, line, prefix = self.fields.get("texts", ()), note["line"], ""
        if not cause.startswith(("in the objective", "in the value of")):
            for number, text in enumerate(texts):
                place.equation, count = number, 1 + len(LINE_END.findall(text))
                if line <= count:
                    break
                line -= count
            if place.equation in self.origins:
                return f"equation {place.equation}, {brief(self.origins[place.equation])}: {cause}"
            prefix = f"equation {place.equation}, " if len(texts) > 1 else ""
        elif self.fields.get("is_symbolic"):
            return cause
        place.line, place.column = line, note["column"]
        return f"{prefix}line {line}, column {place.column}: {cause}\n{note['excerpt']}"


class Watch:
    """Hears from a run, on the thread that waits for it."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.bar = Bar()

    def progress(self, stage: str, done: int, total: int | None, /) -> None:
        progress = self.request.progress
        if callable(progress):
            progress(stage, done, total)
        elif has_audience() if progress is None else progress:
            self.bar(stage, done, total)

    def explain(self, line: str, /) -> None:
        self.bar.clear()
        print(self.request.names.restore(line), file=sys.stderr)

    def warning(self, text: str, /) -> None:
        note, warning = _schema.parse(text), ZerosetWarning()
        warning.args = (self.request.describe(note, warning),)
        # Doubts about notation have a column, unless the text was not written by the asker.
        if not self.request.is_quiet and ("line" not in note or warning.column is not None):
            self.bar.clear()
            warn(warning)
