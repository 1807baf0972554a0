#!/usr/bin/env python3
"""Prints a system from an algebraic hash function, in msolve's form. Standard error names a planted solution.

    benches/hashes.py mimc 7 goldilocks | zeroset solve -

`mimc` asks for the key from one plaintext and its ciphertext. `poseidon` asks for an input that ends in zero and has a
given last output, of a permutation of three elements with a full round at each end. The constants are random, and the
default power is the cube, so these are models of the systems and not the standardised functions.
"""

import argparse
import random
import sys

PRIMES = {
    "goldilocks": 2**64 - 2**32 + 1,
    "bn254": 21888242871839275222246405745257275088548364400416034343698204186575808495617,
}
WIDTH = 3

# A linear form: the coefficient of each variable, and of "1" for the constant.
Form = dict[str, int]


class Builder:
    """A system with one unknown for each power that is taken, and the value of each unknown at the planted solution."""

    def __init__(self, prime: int, power: int, seed: int) -> None:
        self.prime, self.power, self.random = prime, power, random.Random(seed)
        self.values: Form = {"1": 1}
        self.equations: list[str] = []

    def constant(self) -> Form:
        return {"1": self.random.randrange(self.prime)}

    def unknown(self, name: str, value: int) -> Form:
        self.values[name] = value
        return {name: 1}

    def value(self, form: Form) -> int:
        return sum(c * self.values[name] for name, c in form.items()) % self.prime

    def combine(self, weights: list[int], forms: list[Form]) -> Form:
        total: Form = {}
        for weight, form in zip(weights, forms, strict=True):
            for name, c in form.items():
                total[name] = (total.get(name, 0) + weight * c) % self.prime
        return total

    def box(self, form: Form) -> Form:
        """A new unknown for the power of `form` plus a round constant."""
        form, name = self.combine([1, 1], [form, self.constant()]), f"x{len(self.equations) + 1}"
        self.equations.append(f"({text(form)})^{self.power}-{name}")
        return self.unknown(name, pow(self.value(form), self.power, self.prime))

    def fix(self, form: Form) -> None:
        """Requires `form` to have the value that it has at the planted solution."""
        self.equations.append(f"{text(form)}-{self.value(form)}")


def text(form: Form) -> str:
    return "+".join(str(c) if name == "1" else f"{c}*{name}" for name, c in form.items())


def mimc(builder: Builder, rounds: int) -> None:
    key, state = builder.unknown("k", builder.constant()["1"]), builder.constant()
    for _ in range(rounds):
        state = builder.box(builder.combine([1, 1], [state, key]))
    builder.fix(builder.combine([1, 1], [state, key]))


def poseidon(builder: Builder, rounds: int) -> None:
    cauchy = [[pow(i + j + WIDTH, -1, builder.prime) for j in range(WIDTH)] for i in range(WIDTH)]
    state = [builder.unknown("k", builder.constant()["1"]), builder.constant(), {"1": 0}]
    for index in range(rounds):
        boxes = WIDTH if index in (0, rounds - 1) else 1
        state = [builder.box(form) for form in state[:boxes]] + state[boxes:]
        state = [builder.combine(row, state) for row in cauchy]
    builder.fix(state[-1])


def main() -> None:
    families = {"mimc": mimc, "poseidon": poseidon}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("family", choices=families)
    parser.add_argument("rounds", type=int)
    parser.add_argument("prime", choices=PRIMES)
    parser.add_argument("--power", type=int, default=3)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if options.rounds < 1 or options.power < 2:
        parser.error("there must be a round, and a power of at least 2")
    builder = Builder(PRIMES[options.prime], options.power, options.seed)
    families[options.family](builder, options.rounds)
    names = [name for name in reversed(builder.values) if name != "1"]
    print(",".join(names), builder.prime, ",\n".join(builder.equations), sep="\n")
    print(f"k = {builder.values['k']}", file=sys.stderr)


if __name__ == "__main__":
    main()
