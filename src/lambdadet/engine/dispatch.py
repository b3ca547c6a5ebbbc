"""Which arithmetic answers a question about a problem."""

from typing import Any

from flint import arb

from ..errors import InputError
from ..values.balls import DOUBLE_BITS, Ball, accurate, bits_for, precision, sign_and_log, to_float
from ..values.expression import published
from ..values.weights import Kind
from . import balls, exact, field, wide, zeros
from .poles import undefined
from .problem import Options, Problem
from .structure import compact


def require_numbers(problem: Problem) -> None:
    if names := sorted(field.symbols(problem)):
        shown = ", ".join(names[:5]) + ", ..." * (len(names) > 5)
        raise InputError(f"a numerical result needs a number in place of each symbol: {shown}")


def approximate(problem: Problem, options: Options) -> Ball:
    """The value to the accuracy of floats, with no bound on its exponent."""
    require_numbers(problem)
    problem = compact(problem)
    if Kind.BALL in problem.kind or not balls.is_nonnegative(problem):
        return balls.enclose(problem, DOUBLE_BITS, options)
    of_t, mantissa, exponent = wide.leading(problem, zeros.powers(problem), options)
    if of_t < 0:
        raise undefined(problem, options)
    return arb(0) if of_t else wide.enclosure(mantissa, exponent, problem.order)


def logarithm(problem: Problem, options: Options) -> tuple[float | complex, float]:
    """(sign, log |value|)."""
    result = approximate(problem, options)
    if Kind.BALL in problem.kind and not accurate(result, 34):
        raise InputError("the input balls are too wide for ten digits of the result")
    return sign_and_log(result)


def enclose(problem: Problem, digits: object, options: Options) -> Ball:
    """The value with so many proved digits."""
    bits = bits_for(digits)
    require_numbers(problem)
    result = balls.enclose(compact(problem), bits, options)
    if not accurate(result, bits):
        raise InputError(f"the input balls are too wide for {digits} digits of the result")
    return result


def enclose_logarithm(problem: Problem, digits: int, options: Options) -> tuple[Any, Any]:
    """(sign, log |value|), with so many proved digits unless the logarithm is 0 or -inf."""
    bits, more = bits_for(digits), digits + 5
    while True:
        result = enclose(problem, more, options)
        sign, rough = sign_and_log(result)
        with precision(bits_for(more)):
            log = abs(result).log()
        if accurate(log, bits) or not sign:
            return sign, log if sign else rough
        # Near 1, a logarithm has fewer right digits than its argument.
        if Kind.BALL not in problem.kind and more == digits + 5 and log.contains(0):
            real, imaginary = exact.gaussian(
                exact.value(exact.real_form(compact(problem)), options)
            )
            if real**2 + imaginary**2 == 1:
                return sign, 0.0
        more *= 2


def input_bits(problem: Problem) -> int:
    """The accuracy of the sharpest inexact ball among the weights."""
    weights = (x for a in problem.arrays().values() for x in a.flat if hasattr(x, "rad"))
    return max([DOUBLE_BITS, *(x.rel_accuracy_bits() for x in weights if not x.is_exact())])


def value(problem: Problem, options: Options, digits: object, logarithmic: str) -> Any:
    """The value, of the kind that the weights are. `logarithmic` names the call for logarithms."""
    if digits is not None:
        return enclose(problem, digits, options)
    if Kind.SYMBOLIC in problem.kind or problem.kind == Kind.RATIONAL:
        return published(exact.value(compact(problem), options), Kind.SYMBOLIC in problem.kind)
    if Kind.BALL in problem.kind:
        return balls.enclose(compact(problem), input_bits(problem), options)
    return to_float(approximate(problem, options), logarithmic)
