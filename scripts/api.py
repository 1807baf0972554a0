#!/usr/bin/env python3
"""Lists the public items of the published crates, from the pages of `cargo doc --workspace --all-features --no-deps`.

Fails unless the list is that in api.txt. With --update, writes it there.
"""

import difflib
import html
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGES = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "doc"
CRATES = ["zeroset_traits", "zeroset_impls", "zeroset_plugin", "zeroset"]
# What follows these headings is inferred by the compiler, or is listed with another item.
INFERRED = re.compile(r'<h2 id="(synthetic-implementations|blanket-implementations|implementors|deref-methods)')
HEADER = re.compile(r'<(h[34]) class="code-header">(.*?)</h[34]>', re.S)


def plain(markup: str) -> str:
    markup = re.sub(r"<summary.*?</summary>|<a[^>]*class=\"tooltip\".*?</a>", "", markup, flags=re.S)
    text = html.unescape(re.sub(r"<[^>]+>", "", markup.replace("<div", " <div")))
    text = " ".join(re.sub(r"//[^\n]*", "", text).split())
    return re.sub(r",? ([)>])", r"\1", re.sub(r"([(<]) ", r"\1", text)).rstrip(",")


def lines(page: Path) -> Iterator[str]:
    """The declaration of an item, with the signatures of its methods and the traits that it implements."""
    text = INFERRED.split(page.read_text())[0]
    declaration = re.search(r'<pre class="rust item-decl">(.*?)</pre>', text, re.S)
    if not declaration:
        return
    kind, name = page.stem.split(".")
    path = "::".join([*page.parent.relative_to(PAGES).parts, name])
    # An item that comes from another crate needs only its name here.
    source = re.search(r'href="[./]*src/(\w+)/', text[: declaration.start()])
    if not source or source[1] != path.split("::")[0]:
        yield f"{path}: pub use"
        return
    yield f"{path}: {plain(declaration[1]).split(' {')[0] if kind == 'trait' else plain(declaration[1])}"
    block = None
    for match in HEADER.finditer(text):
        signature = plain(match[2])
        if match[1] == "h3":
            block = signature
            if " for " in block:
                yield f"{path}: {block}"
        elif block is None:
            is_provided = re.search(r'<h2 id="provided-', text[text.rfind("<h2 id=", 0, match.start()) : match.start()])
            yield f"{path}: {signature}{' { .. }' if is_provided else ';'}"
        elif " for " not in block or signature.startswith("type "):
            yield f"{path}: {block} {{ {signature} }}"


def listing() -> list[str]:
    found = set()
    for crate in CRATES:
        index = html.unescape((PAGES / crate / "all.html").read_text())
        pages = re.findall(r'<li><a href="([^"#]+\.html)"', index)
        found.update(line for page in pages if not page.startswith("typenum/") for line in lines(PAGES / crate / page))
    return sorted(found)


def grown(line: str, recorded: set[str]) -> list[str]:
    """A non-exhaustive type that has gained fields or variants keeps its recorded line, and each gets its own."""
    head, brace, body = line.partition(" { ")
    if "#[non_exhaustive]" not in head or not brace or line in recorded:
        return [line]
    members = lambda body: set(re.split(r", (?=pub |[A-Z]\w*(?:[,(]| \{|$))", body.removesuffix(", }")))
    for old in recorded:
        if old.startswith(head + brace) and (kept := members(old.partition(brace)[2])) <= members(body):
            return [old, *(f"{head} has {member}" for member in members(body) - kept)]
    return [line]


def main() -> int:
    file = ROOT / "api.txt"
    recorded = set(file.read_text().splitlines())
    found = sorted(kept for line in listing() for kept in grown(line, recorded))
    if sys.argv[1:] == ["--update"]:
        file.write_text("\n".join(found) + "\n")
        return 0
    changes = list(difflib.unified_diff(file.read_text().splitlines(), found, "api.txt", "the code", n=0, lineterm=""))
    if changes:
        print(*changes, "A line that is gone breaks programs. To record additions: scripts/api.py --update", sep="\n")
    return int(bool(changes))


if __name__ == "__main__":
    sys.exit(main())
