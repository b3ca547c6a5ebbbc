"""Values put in place of the symbols of an expression."""

from collections.abc import Mapping
from typing import Any

from flint import acb, fmpq

from ..errors import InputError, UndefinedError
from .balls import DOUBLE_BITS, accurate, ball, input_bits, precision, to_float
from .expression import Expression, Terms, published
from .weights import Kind, check_mixture, scalar


def evaluate(terms: Terms, point: list[Any]) -> Any:
    """A polynomial at a point, by Horner's rule in each variable."""
    if not point:
        return fmpq(terms.get((), 0))
    groups: dict[int, Terms] = {}
    for powers, c in terms.items():
        groups.setdefault(powers[0], {})[powers[1:]] = c
    total, last = fmpq(0), max(groups, default=0)
    for power in sorted(groups, reverse=True):
        total = total * point[0] ** (last - power) + evaluate(groups[power], point[1:])
        last = power
    return total * point[0] ** last


def substitute(expression: Expression, values: Mapping[Any, object]) -> Any:
    names, top, bottom = expression._terms()
    given = {
        expression._name(key): scalar(value, f"the value of {key}") for key, value in values.items()
    }
    pairs = [given.get(name, (Expression._symbol(name), Kind.SYMBOLIC)) for name in names]
    point = [value for value, _ in pairs]
    kind = Kind.union(kind for _, kind in pairs)
    check_mixture(kind, point)
    cause = "the substitution makes the denominator zero"
    if not kind & (Kind.BALL | Kind.COMPLEX):
        if (below := evaluate(bottom, point)) == 0:
            raise UndefinedError(cause)
        result = evaluate(top, point) / below
        if kind == Kind.FLOAT:
            with precision(DOUBLE_BITS):
                return to_float(ball(result), "exact values")
        return published(Expression._lift(result)._simplest())
    # Balls keep their own accuracy; complex floats are dyadic, so rising precision ends exact.
    bits = input_bits(point) + 64
    while True:
        with precision(bits):
            at = [ball(x) for x in point]
            below = ball(evaluate(bottom, at))
            if below.is_zero():
                raise UndefinedError(cause)
            result = ball(evaluate(top, at)) / below
            if Kind.BALL in kind and result.is_finite():
                return result
            if Kind.BALL in kind or bits > 1 << 20:
                raise InputError("the values cannot tell the result from zero or from a pole")
            if accurate(result, DOUBLE_BITS):
                return to_float(acb(result), "exact values")
        bits *= 4
