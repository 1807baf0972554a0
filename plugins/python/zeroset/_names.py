"""The asker's symbols, and the names that stand for them in the texts of the library."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ._types import Name

WORD = re.compile(r"[^\W\d]\w*(?:\[[\d,]+\])*")


def label(key: Name) -> str:
    """A symbol's name as it is shown, on one line."""
    text = str(key)
    return text if text.isprintable() else ascii(text)[1:-1]


def natural_order(key: Name) -> list[tuple[str, int, str]]:
    """The key by which x2 comes before x10."""
    return [(run, len(n.lstrip("0")), n.lstrip("0")) for run, n in re.findall(r"([^0-9]*)([0-9]*)", str(key))]


def listed(names: Any) -> list[Name]:
    """The members of a `NameList`."""
    if isinstance(names, str):
        return re.findall(r"(?:[^\s,\[]|\[[^\]]*\]?)+", names)
    if isinstance(names, (set, frozenset)):
        return sorted(names, key=natural_order)
    return list(names) if isinstance(names, Iterable) or hasattr(names, "tolist") else [names]


def place_of(wanted: object, keys: Sequence[Name]) -> int:
    """The place of a symbol among `keys`. A string matches by name, if that leaves no doubt."""
    if wanted in keys:
        return keys.index(wanted)
    is_text = isinstance(wanted, str)
    places = [place for place, key in enumerate(keys) if (is_text or isinstance(key, str)) and str(key) == str(wanted)]
    if len(places) != 1:
        raise KeyError(wanted)
    return places[0]


class BySymbol(Mapping[Name, Any]):
    """Values that are found by a symbol, or by its name."""

    def __init__(self, keys: Sequence[Name], values: Sequence[Any]) -> None:
        self._keys, self._values = keys, values

    def __getitem__(self, key: Name) -> Any:
        return self._values[place_of(key, self._keys)]

    def __iter__(self) -> Iterator[Name]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)


class Names:
    """What the names in the library's texts stand for. One without an entry stands for itself."""

    def __init__(self) -> None:
        self.entries: dict[str, Name] = {}

    def key(self, name: str) -> Name:
        return self.entries.get(name, name)

    def keys(self, names: Iterable[str]) -> tuple[Name, ...]:
        return tuple(map(self.key, names))

    def restore(self, text: str) -> str:
        """`text` with the asker's names."""
        if all(str(key) == name for name, key in self.entries.items()):
            return text
        return WORD.sub(lambda word: label(self.key(word[0])), text)
