"""Arithmetic that remembers itself, so that a printed formula is the one that was evaluated."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from safetycase.life.laws import Floats
from safetycase.model.frozen import frozen

Value = float | Floats

_SUM, _PRODUCT, _ATOM = range(3)
_BINDING = {" + ": _SUM, " − ": _SUM, " · ": _PRODUCT, " / ": _PRODUCT}


@frozen
class Step:
    """An input, which has no formula, or a line of the calculation. In a symbol, _ starts the subscript."""

    symbol: str
    meaning: str
    value: float
    formula: str | None = None
    numbers: str | None = None  # the formula with the numbers put in


@dataclass(eq=False, slots=True)  # never changed, but a frozen one takes four times as long to make
class Term:
    value: Value
    operator: str = ""
    operands: tuple["Term", ...] = ()
    symbol: str = ""
    meaning: str = ""

    def __add__(self, other: "Term") -> "Term":
        if self._is_number(0) or other._is_number(0):
            return other if self._is_number(0) else self
        return Term(self.value + other.value, " + ", (self, other))

    def __sub__(self, other: "Term") -> "Term":
        return Term(self.value - other.value, " − ", (self, other))

    def __mul__(self, other: "Term") -> "Term":
        for one, another in ((self, other), (other, self)):
            if one._is_number(0) or another._is_number(1):
                return one
        return Term(self.value * other.value, " · ", (self, other))

    def __truediv__(self, other: "Term") -> "Term":
        """A mean weighted by rates that are all zero is taken as zero."""
        by = other.value
        by = np.where(by, by, np.inf) if isinstance(by, np.ndarray) else by or math.inf
        return Term(self.value / by, " / ", (self, other))

    def __pow__(self, power: int) -> "Term":
        if power < 2:
            return self if power else Term(1)
        return Term(self.value**power, "^", (self, Term(power)))

    def _is_number(self, number: int) -> bool:
        return not self.symbol and not self.operator and self.value == number

    def named(self, symbol: str, meaning: str) -> "Term":
        return Term(self.value, "=", (self,), symbol, meaning)

    def text(self, *, numbers: bool, within: int = _SUM) -> str:
        if self.symbol and not numbers:
            return self.symbol
        if self.symbol or not self.operator:
            return f"{float(self.value):.5g}"
        if self.operator == "max":
            return f"max({', '.join(each.text(numbers=numbers) for each in self.operands)})"
        left, right = self.operands
        if self.operator == "^":
            base = left.text(numbers=numbers, within=_ATOM)
            return (
                f"({base})^{right.value}"
                if numbers and "e" in base and left.symbol
                else f"{base}^{right.value}"
            )
        binding = _BINDING[self.operator]
        tighter = binding + (self.operator in (" − ", " / "))
        text = (
            left.text(numbers=numbers, within=binding)
            + self.operator
            + right.text(numbers=numbers, within=tighter)
        )
        return f"({text})" if binding < within else text


def given(symbol: str, meaning: str, value: Value) -> Term:
    return Term(value, symbol=symbol, meaning=meaning)


def added(terms: Iterable[Term]) -> Term:
    return reduce(Term.__add__, terms, Term(0))


def multiplied(terms: Iterable[Term]) -> Term:
    return reduce(Term.__mul__, terms, Term(1))


def highest(terms: Sequence[Term]) -> Term:
    if len(terms) == 1 or all(each._is_number(0) for each in terms):
        return terms[0]
    return Term(reduce(np.maximum, (each.value for each in terms)), "max", tuple(terms))


def steps(*results: Term) -> tuple[Step, ...]:
    """The inputs, then each named term after those that it uses. The values must be single numbers."""
    found: dict[str, Step] = {}

    def visit(term: Term) -> None:
        if term.symbol in found:
            return
        for each in term.operands:
            visit(each)
        if term.symbol:
            texts = [each.text(numbers=numbers) for each in term.operands for numbers in (False, True)]
            found[term.symbol] = Step(term.symbol, term.meaning, float(term.value), *texts)

    for result in results:
        visit(result)
    return tuple(sorted(found.values(), key=lambda step: step.formula is not None))
