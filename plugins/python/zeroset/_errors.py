"""What goes wrong, and where."""

from __future__ import annotations

from typing import Any


class Placed:
    """The place in the input that a message speaks of. What is not known is `None`."""

    equation: int | None = None
    """The index of the equation, counted after lists and matrices are flattened."""
    line: int | None = None
    """In a string or a file: the line, from 1."""
    column: int | None = None
    """In a string or a file: the column, from 1."""


class ZerosetError(Exception):
    """Why there is no answer. Every exception of this package is one."""

    __module__ = "zeroset"


class InputError(Placed, ZerosetError, ValueError):
    """The equations or the keywords are not what the function takes.

    >>> try:
    ...     zeroset.solve(["x + y = 1", "x^2 = * y"])
    ... except zeroset.InputError as error:
    ...     print(error.equation, error.line, error.column)
    1 1 7
    """

    __module__ = "zeroset"


class LimitError(ZerosetError):
    """The `timeout`, the `max_memory` or a limit on sizes was reached."""

    __module__ = "zeroset"

    partial: Any = None
    """From `triangularize`: a `Decomposition` with the chains that were found in time."""


class UndecidedError(ZerosetError):
    """The method cannot decide, or the answer does not have what is asked of it."""

    __module__ = "zeroset"


class InternalError(ZerosetError):
    """A bug in zeroset. The interpreter is sound, and later calls work."""

    __module__ = "zeroset"


class ZerosetWarning(Placed, UserWarning):
    """The input is valid but probably a mistake, or the answer has a gap."""

    __module__ = "zeroset"
