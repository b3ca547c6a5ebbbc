import copy
import pickle
from fractions import Fraction

import pytest
import sympy
from flint import arb
from hypothesis import given
from hypothesis import strategies as st

import lambdadet as ld
from lambdadet import Expression

formulas = st.recursive(
    st.sampled_from(["x", "y", "a12", "lam", "1", "2", "3/4", "-5"]),
    lambda inner: (
        st.builds("({}){}({})".format, inner, st.sampled_from("+-*/"), inner)
        | st.builds("({})**{}".format, inner, st.integers(-2, 3))
    ),
    max_leaves=7,
)


@given(formulas)
def test_arithmetic_and_text_agree_with_sympy(text):
    try:
        value = Expression(text)
    except ld.InputError as error:
        assert "divides by zero" in str(error)
        return
    for ours in sympy.sympify(value), sympy.sympify(str(value)), sympy.sympify(str(value.factor())):
        assert sympy.cancel(ours - sympy.sympify(text)) == 0
    for same in (
        Expression(str(value)),
        Expression(sympy.sympify(value)),
        pickle.loads(pickle.dumps(value)),
    ):
        assert (same, hash(same)) == (value, hash(value))


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("2a/b", "2*a/b"),
        ("lambda λ", "lam**2"),
        ("aλμ", "lam*mu*a"),
        ("x**-1 + x^2", "1/x + x**2"),
        ("-x^2", "-x**2"),
        ("2^3^2", "512"),
        ("2^-1^2", "1/2"),
        ("a/b/c", "a/(b*c)"),
        ("a/b*c", "a*c/b"),
        ("(x+1)(x-1)/(2x)", "-1/(2*x) + x/2"),
        ("1/(1-x)", "-1/(-1 + x)"),
        ("x² − ½", "-1/2 + x**2"),
        ("-1½", "-3/2"),
        ("1.5e-1x", "3*x/20"),
        ("λ_1 + lambda_2", "lam_1 + lam_2"),
        ("a10 + a9", "a9 + a10"),
        ("(-1)^(10^30)", "1"),
    ],
)
def test_reading_and_writing(text, printed):
    assert str(Expression(text)) == printed


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("__import__('os')", "unexpected"),
        ("sqrt(2)", "function"),
        ("1/2x", "brackets"),
        ("x^y", "not an integer"),
        ("2^0.5", "not an integer"),
        ("1 2", "unexpected"),
        ("1.2.3", "unexpected"),
        ("(1+x", "ends too early"),
        ("0,5", "comma"),
        ("0x10", "base ten"),
        ("1/(x-x)", "divides by zero"),
        ("0^-1", "divides by zero"),
        ("-inf", "finite"),
        ("if", "keyword"),
        (sympy.sqrt(2), "not an integer"),
        (sympy.I, "rational function"),
    ],
)
def test_unreadable_text(text, message):
    with pytest.raises(ld.InputError, match=message):
        Expression(text)


@pytest.mark.parametrize(
    "text",
    ["9^9^9", "1e999999999", "x^1000000", "(a+b+c+d+e)^1000", "(1+x)^99999", "(" * 100000 + "1"],
    ids=lambda text: text[:12],
)
def test_text_beyond_the_limits(text):
    with pytest.raises(ld.LimitError, match="limit is"):
        Expression(text)


def test_mixing_with_numbers():
    x = Expression("x")
    assert (1 - x) / (x - 1) == -1
    assert Fraction(1, 2) * x + x / 2 == x != "x"
    assert {Expression("1/2"): 1}[Fraction(1, 2)] == 1
    assert hash(x + Expression("y") - Expression("y")) == hash(copy.deepcopy(x))
    assert 2 / x**-2 == Expression("2x^2")
    with pytest.raises(ZeroDivisionError):
        x / 0


def test_substitution():
    value = Expression("(x + 2y)/(x - λ)")
    assert value.subs(x="y", y="x") == Expression("(y + 2x)/(y - λ)")
    assert value.subs({"λ": 0, sympy.Symbol("y"): "x"}, z=4) == 3
    assert value.subs(x=0.5, y=1, lam=0) == 5.0
    assert value.subs(x=1j, y=1, lam=0) == 1 - 2j
    assert value.subs(x=arb(2).sqrt(), y=0, lam=0).contains(1)
    with pytest.raises(ld.UndefinedError):
        value.subs(x=1, lam=1)


def test_coefficients():
    assert Expression("0").coefficients() == [0]
    assert Expression("x^2/3 + 1").coefficients() == [1, 0, Fraction(1, 3)]
    for text, message in ("x + y", "name one"), ("1/x", "not a polynomial"), ("1/(1+x)", "not a"):
        with pytest.raises(ld.InputError, match=message):
            Expression(text).coefficients()


def test_latex():
    assert Expression("1 - λ^2 ab/(2 x_1_2)")._repr_latex_() == (
        r"$\displaystyle 1 - \frac{\lambda^{2} \mathit{ab}}{2 x_{1,2}}$"
    )
    assert Expression("(1+x)^2/3").factor().latex() == r"\frac{\left(1 + x\right)^{2}}{3}"


def test_a_stored_pickle_of_version_1_opens():
    stored = b"clambdadet.values.expression\n_restore\n(I1\n(Vx\nt(d(I1\ntI3\ns(d(I0\ntI2\nstR."
    assert pickle.loads(stored) == Expression("3x/2")
