#!/usr/bin/env python3
"""Seeded random formulas with alternatives and quantifiers, whose answers z3 must confirm.

Each is given as text and as SMT-LIB. The formula of the answer must be equivalent to it, and `--any` must agree on
whether it has a solution. Without z3, the formula is compared with the answers at some fixed values instead. Exits 1 if
any answers disagree, and prints each such formula.
"""

import argparse
import ast
import itertools
import random
import re
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator

from runs import argument_parser, ask, examine_all, judge

RELATIONS = ["=", "=", "!=", "<", "<=", ">", ">="]
WORDS = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.USub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.Eq: "=",
    ast.NotEq: "distinct",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.And: "and",
    ast.Or: "or",
}


def smt_lib(text: str) -> str:
    """A formula without quantifiers, `not` and `implies`, in SMT-LIB."""

    def term(node: ast.expr) -> str:
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Pow):
            return f"(* 1{f' {term(node.left)}' * ast.literal_eval(node.right)})"
        if isinstance(node, (ast.Name, ast.Constant)):
            return ast.unparse(node)
        parts = list(ast.iter_child_nodes(node))
        word = next(WORDS[type(part)] for part in parts if type(part) in WORDS)
        return f"({word} {' '.join(term(part) for part in parts if isinstance(part, ast.expr))})"

    return term(ast.parse(re.sub(r"(?<![<>!])=", "==", text).replace("^", "**"), mode="eval").body)


class Case:
    """Small coefficients make roots meet and leading terms vanish, which is where methods go wrong."""

    def __init__(self, seed: int, number: int) -> None:
        self.random = r = random.Random(f"{seed} {number}")
        self.free = list("ab"[: r.choice([1, 2, 2])])
        self.text, self.term = self.formula(self.free, list("xy"[: r.choice([1, 1, 2])]), 2)

    def comparison(self, names: list[str]) -> str:
        r, likely = self.random, [*names, names[-1]]
        degrees = [0, 1, 1, 2, 2, 3] if len(names) < 3 else [0, 1, 1, 2]
        terms = (
            "*".join([f"({r.choice([-2, -1, 1, 1, 3])})", *r.choices(likely, k=r.choice(degrees))]) for _ in range(3)
        )
        total = " + ".join(terms)
        return f"{f'({total})*({r.choice(names)} - 1)' if r.random() < 0.15 else total} {r.choice(RELATIONS)} 0"

    def formula(self, names: list[str], unbound: list[str], depth: int) -> tuple[str, str]:
        """A formula as text and as a term of SMT-LIB, which binds all of `unbound`."""
        r = self.random
        if unbound and (depth < 2 or r.random() < 0.7):
            word, name = r.choice(["exists", "forall"]), unbound[0]
            text, term = self.formula([*names, name], unbound[1:], 2)
            return f"({word} {name}: {text})", f"({word} (({name} Real)) {term})"
        if depth == 0:
            return (text := self.comparison(names)), smt_lib(text)
        word, a, b = (
            r.choice(["and", "and", "or", "implies"]),
            *(self.formula(names, own, level) for own, level in ((unbound, depth - 1), ([], r.randrange(depth)))),
        )
        return f"({a[0]} {word} {b[0]})", f"({word.replace('implies', '=>')} {a[1]} {b[1]})"

    def script(self, term: str) -> str:
        declarations = "".join(f"(declare-const {name} Real)" for name in self.free)
        return f"(set-logic NRA){declarations}(assert {term})(check-sat)"


def run(options: argparse.Namespace, text: str, *flags: str) -> dict:
    return ask(options, "solve", "-", *flags, text=text)


def z3(options: argparse.Namespace, script: str) -> bool | None:
    """Whether there is a solution, if z3 tells."""
    command = ["z3", "-in", f"-T:{max(1, round(options.timeout))}"]
    answer = subprocess.run(command, input=script, text=True, capture_output=True, check=False).stdout
    return {"sat": True, "unsat": False}.get(answer.strip())


def compare(options: argparse.Namespace, case: Case, tally: Counter) -> Iterator[str]:
    answer = run(options, case.text)
    formula = answer["formula"]
    tally["constant" if formula in ("true", "false") else "conditional"] += 1
    if (run(options, case.script(case.term), "--any")["real"] == "none") != (formula == "false"):
        yield f"--any disagrees with {formula}"
    differs = z3(options, case.script(f"(distinct {case.term} {smt_lib(formula)})")) if options.z3 else None
    tally["compared with z3"] += differs is not None
    if differs:
        yield f"z3 finds that it is not {formula}"
    for values in itertools.product("-1 0 1".split(), repeat=len(case.free)) if differs is None else ():
        flags = [f"--let={name}={value}" for name, value in zip(case.free, values)]
        if len({run(options, text, *flags)["real"] == "none" for text in (case.text, formula)}) > 1:
            yield f"it is not {formula} at {values}"


def examine(options: argparse.Namespace, number: int) -> Counter:
    case, tally = Case(options.seed, number), Counter[str]()
    return judge(f"formula {number}: {case.text}", tally, compare(options, case, tally))


def main() -> int:
    parser = argument_parser(__doc__, count=200, timeout=10)
    parser.add_argument("--z3", action=argparse.BooleanOptionalAction, default=bool(shutil.which("z3")))
    return examine_all(parser.parse_args(), examine, "formulas")


if __name__ == "__main__":
    sys.exit(main())
