"""How quotients of polynomials are written, as text and as LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from flint import fmpq, fmpz

# fmt: off
GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψω", (
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lam",
    "mu", "nu", "xi", "pi", "rho", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
), strict=True))
# fmt: on
Terms = dict[tuple[int, ...], int]


def _is_bias(name: str) -> bool:
    return re.fullmatch(r"(lam|mu)([_\d].*)?", name) is not None


class Text:
    """Python syntax, in an order that keeps `/` exact when the symbols are SymPy's or Sage's."""

    times = "*"

    def symbol(self, name: str) -> str:
        return name

    def power(self, base: str, exponent: int) -> str:
        return base if exponent == 1 else f"{base}**{exponent}"

    def bracket(self, text: str) -> str:
        return f"({text})"

    def fraction(self, above: list[str], below: list[str]) -> str:
        return f"{'*'.join(above)}/{below[0] if len(below) == 1 else self.bracket('*'.join(below))}"

    def product(self, constant: fmpq, factors: Iterable[tuple[str, int]]) -> str:
        above = [str(abs(constant.p))] if abs(constant.p) != 1 else []
        below = [str(constant.q)] if constant.q != 1 else []
        for base, exponent in factors:
            if exponent:
                (above if exponent > 0 else below).append(self.power(base, abs(exponent)))
        above = above or ["1"]
        text = self.fraction(above, below) if below else self.times.join(above)
        return "-" + text if constant < 0 else text

    def sum(self, names: tuple[str, ...], terms: dict[tuple[int, ...], fmpq]) -> str:
        """By rising powers of λ and μ, then by rising degree, then alphabetically."""
        order = sorted(range(len(names)), key=lambda i: not _is_bias(names[i]))
        biases = [i for i in order if _is_bias(names[i])]
        symbols = [self.symbol(name) for name in names]

        def rank(powers: tuple[int, ...]) -> tuple[Any, ...]:
            lam = sum(powers[i] for i in biases if names[i].startswith("lam"))
            return lam, sum(powers), [-k for k in powers]

        parts = [
            self.product(terms[powers], ((symbols[i], powers[i]) for i in order))
            for powers in sorted(terms, key=rank)
        ]
        rest = (f" - {part[1:]}" if part[0] == "-" else f" + {part}" for part in parts[1:])
        return parts[0] + "".join(rest) if parts else "0"

    def quotient(self, names: tuple[str, ...], top: Terms, bottom: Terms) -> str:
        if len(bottom) == 1:
            ((shift, divisor),) = bottom.items()
            laurent = {
                tuple(a - b for a, b in zip(powers, shift, strict=True)): fmpq(c, divisor)
                for powers, c in top.items()
            }
            return self.sum(names, laurent)
        above, below = (self.sum(names, {k: fmpq(c) for k, c in t.items()}) for t in (top, bottom))
        return self.over(above, below, len(top) > 1)

    def over(self, above: str, below: str, is_sum: bool) -> str:
        return f"{self.bracket(above) if is_sum else above}/({below})"

    def factors(self, constant: Any, factors: list[tuple[Any, int]]) -> str:
        def written(factor: Any) -> str:
            names, top, bottom = factor._terms()
            text = self.quotient(names, top, bottom)
            return self.bracket(text) if len(top) > 1 else text

        number = fmpq(fmpz(int(constant.numerator)), fmpz(int(constant.denominator)))
        return self.product(number, ((written(factor), k) for factor, k in factors))


class Latex(Text):
    times = " "

    def symbol(self, name: str) -> str:
        stem, index = re.split(r"(?=\d)|_|$", name, maxsplit=1)
        if stem in GREEK.values():
            stem = "\\lambda" if stem == "lam" else "\\" + stem
        elif len(stem) > 1:
            stem = f"\\mathit{{{stem}}}"
        return f"{stem}_{{{index.replace('_', ',')}}}" if index else stem

    def power(self, base: str, exponent: int) -> str:
        return base if exponent == 1 else f"{base}^{{{exponent}}}"

    def bracket(self, text: str) -> str:
        return f"\\left({text}\\right)"

    def fraction(self, above: list[str], below: list[str]) -> str:
        return f"\\frac{{{' '.join(above)}}}{{{' '.join(below)}}}"

    def over(self, above: str, below: str, is_sum: bool) -> str:
        return self.fraction([above], [below])


TEXT, LATEX = Text(), Latex()


class Factorization(NamedTuple):
    """constant · ∏ factor^power, which prints as that product."""

    constant: Any
    factors: list[tuple[Any, int]]

    def __repr__(self) -> str:
        return TEXT.factors(*self)

    def latex(self) -> str:
        return LATEX.factors(*self)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.latex()}$"
