import json
import math
from fractions import Fraction
from itertools import pairwise, product
from pathlib import Path

import mpmath
import pytest
from flint import arb, fmpq
from PIL import Image

import lambdadet as ld
from lambdadet import Expression, periodic
from lambdadet.values.balls import precision

KNOWN = json.loads(Path(__file__).with_name("values.json").read_text())
a, b, t, lam = map(Expression, ["a", "b", "t", "lam"])


def agree(x, y, digits):
    with precision(4 * digits + 64):
        x, y = (
            arb(fmpq(v.numerator, v.denominator)) if isinstance(v, int | Fraction) else arb(v)
            for v in (x, y)
        )
        return abs(x / y - 1) < arb(10) ** -digits


def test_the_sequences_obey_their_recurrences_in_both_directions():
    span = range(-4, 5)
    first, second = ([term(k, a, b, lam) for k in span] for term in (periodic.a_k, periodic.b_k))
    assert (first[4:6], second[4:6]) == ([1, 1 / a], [1, 1 / b])
    for x, y in (first, second), (second, first):
        assert all(x[k + 1] * x[k - 1] == x[k] ** 2 + lam * y[k] ** 2 for k in range(1, 8))
    assert [periodic.r_k(k, a / b, lam) for k in span] == [
        y / x for x, y in zip(first, second, strict=True)
    ]
    assert periodic.somos_sequences(5, a, b, lam) == (first[4:], second[4:])


def test_a_vanishing_term_does_not_hide_the_partition_function():
    assert periodic.partition_function(5, 2, 1, -4) == Fraction(8303765625, 32)


def test_other_arithmetics():
    exact = periodic.r_k(60, 3, 2)
    assert periodic.r_k(60, 3.0, 2) == float(exact)
    assert agree(periodic.r_k(60, 3, 2, digits=50), exact, 50)
    assert agree(periodic.theta_r_k(-60, 3, 2, digits=50), 1 / exact, 50)
    assert periodic.r_k(2, arb(2).sqrt(), 2).overlaps(arb(4) / 5)
    assert periodic.a_k(-7, 0.5, 2, 3) == pytest.approx(float(periodic.a_k(-7, "1/2", 2, 3)), 1e-13)
    assert agree(
        periodic.somos_sequences(41, 2, 3, 5, digits=30)[1][40], periodic.b_k(40, 2, 3, 5), 30
    )


@pytest.mark.parametrize("row", KNOWN["partition_functions"])
def test_known_partition_functions(row):
    given = row["a"], row["b"], row["lam"]
    for n, value in row["T"].items():
        assert periodic.partition_function(int(n), *given) == Fraction(value)
        assert agree(
            periodic.theta_partition_function(int(n), *given, digits=60), Fraction(value), 60
        )


@pytest.mark.parametrize("p", KNOWN["periodicity_polynomials"])
def test_known_periodicity_polynomials(p):
    expected = Expression(KNOWN["periodicity_polynomials"][p])
    assert periodic.period_polynomial(int(p)) == expected
    plain = periodic.period_polynomial(int(p), tau=True).subs(
        {f"tau_{k}": t**k + t**-k for k in range(1, 16)}
    )
    assert plain.numerator == expected


@pytest.mark.parametrize("p", range(3, 21))
def test_the_roots_have_exactly_that_period(p):
    for ratio in 2, Fraction(1, 5):
        roots = periodic.period_roots(p, ratio, digits=60)
        turns = [j for j in range(1, (p + 1) // 2) if math.gcd(j, p) == 1]
        for root, j in zip(roots, turns, strict=True):
            assert agree(periodic.rotation_number(ratio, root, 52), Fraction(j, p), 50)
            returns = [
                k
                for k in range(1, p + 1)
                if agree(periodic.r_k(k, ratio, root), 1, 20)
                and agree(periodic.r_k(k + 1, ratio, root), ratio, 20)
            ]
            assert returns == [p]


def test_roots_for_a_ball():
    (root,) = periodic.period_roots(3, arb(2).sqrt())
    assert root.overlaps(1 + 3 / arb(2).sqrt())
    assert root.rad() < 1e-13


def test_periods():
    cases = {(1, 5): 1, (2, "7/2"): 3, (9, 1): 4, ("1/2", "2/7"): 6, (2, 3): None, (2, 3.5): 3}
    assert {given: periodic.period(*given) for given in cases} == cases


@pytest.mark.parametrize("n", range(10))
def test_closed_forms_against_the_engine(n):
    for p, bias in (3, 1 + a / b + b / a), (4, 1), (6, 1 / (1 + a / b + b / a)):
        assert (
            periodic.closed_form(p, n, a, b)
            == ld.Diamond.two_periodic(n, a, b, bias).partition_function()
        )
    for root in periodic.period_roots(8, "2/3", digits=60):
        engine = ld.Diamond.two_periodic(n, 2, 3, root).partition_function(digits=40)
        assert agree(periodic.closed_form(8, n, 2, 3, root), engine, 38)


@pytest.mark.parametrize("row", KNOWN["elliptic"])
def test_known_curves(row):
    given = row["t"], row["lam"]
    first, second = periodic.E1(*given), periodic.E2(*given)
    found = second.K, first.j, second.j, *periodic.somos_coefficients(*given)
    assert list(map(str, found)) == [
        row[key] for key in ("K", "j_E1", "j_E2", "somos_alpha", "somos_beta")
    ]
    assert agree(periodic.Cubic(*given, digits=40).j, second.j, 39)


def test_the_flows_and_the_isogeny_symbolically():
    first, second = periodic.E1(t, lam), periodic.E2(t, lam)
    points = first.orbit(4)
    assert points[0] == (-1, (t**2 - 1) / (t**2 + 1))
    assert [first.sigma(point) for point in points[:-1]] == points[1:]
    assert {first.equation(point) for point in [*points, first.P]} == {0}
    for (before, after), image in zip(pairwise(second.orbit(4)), points[1:], strict=True):
        assert (second.equation(before), second.step(before)) == (0, after)
        assert second.isogeny(before) == second.isogeny((-before[0], -before[1])) == image
    assert (
        periodic.modular_polynomial(first.j, second.j)
        == 0
        != periodic.modular_polynomial(first.j, first.j)
    )


@pytest.mark.parametrize("given", [(3, 2), (0.5, 0.1), (1.01, 7), (20, 1)])
def test_the_flow_on_the_cubic_adds_p(given):
    cubic = periodic.Cubic(*given)
    (left, b2, b4, b6), (u, v) = cubic.coefficients, cubic.P
    for (x, y), (after, below) in pairwise(cubic.orbit(6)):
        assert left * y * y == pytest.approx(4 * x**3 + b2 * x * x + 2 * b4 * x + b6, rel=1e-6)
        assert (y - v) * (after - u) == pytest.approx((-below - v) * (x - u), rel=1e-8)  # a chord
    assert cubic.from_e2((1, given[0])) == pytest.approx(cubic.orbit(1)[0])


def test_the_curves_degenerate_at_t_1():
    assert (periodic.E2(1, 2).K, periodic.E1(1, 2).degenerate) == (3, True)
    for call in (
        lambda: periodic.E1(1, 2).j,
        lambda: periodic.E2(1.0, 2).j,
        lambda: periodic.Cubic(1, 2),
    ):
        with pytest.raises(ld.UndefinedError, match="degenerate"):
            call()


@pytest.mark.parametrize("row", KNOWN["free_energies"])
def test_known_free_energies(row):
    bias = periodic.period_roots(8, 2, 60)[0] if "sqrt" in row["lam"] else row["lam"]
    assert periodic.free_energy(row["t"], bias, digits=45).str(40, radius=False) == row["f"]


EXTREMES = ["1e-6", "0.3", "1", "1+1e-30", "1e6"]


@pytest.mark.parametrize(("ratio", "bias"), list(product(EXTREMES, repeat=2)))
def test_the_theta_formula_against_the_engine_over_the_whole_range(ratio, bias):
    for n in 1, 50:
        engine = ld.Diamond.two_periodic(n, ratio, 1, bias).partition_function(digits=40)
        assert agree(periodic.theta_partition_function(n, ratio, 1, bias, digits=40), engine, 39)
    f = periodic.free_energy(ratio, bias, digits=30)
    assert periodic.free_energy(ratio, bias) == pytest.approx(float(f), rel=1e-15, abs=0)
    huge = 10**40
    with precision(200):
        assert agree(
            periodic.log_partition_function(huge, ratio, 1, bias, digits=30) / huge**2, f, 25
        )


def test_the_free_energy_against_its_integral():
    with mpmath.workdps(30):
        rho = mpmath.exp(2 * mpmath.asinh(6 * (4 - 0.25) / (4 * mpmath.sqrt(5))))
        m = 1 - rho**-2
        span = mpmath.ellipk(m)
        mean = mpmath.quad(
            lambda u: mpmath.log(1 + 5 * rho * mpmath.ellipfun("dn", u, m) ** 2),
            [0, span / 2, span],
        )
        assert agree(periodic.free_energy(4, 5, digits=30), str(mean / (2 * span)), 25)


def test_a_ball_around_t_1():
    assert periodic.free_energy(arb(1, 1e-20), 3).overlaps(arb(2).log())
    assert (
        periodic.log_partition_function(0, 2, 1, 1)
        == periodic.log_partition_function(1, 2, 1, 1)
        == 0
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: periodic.free_energy(0, 1), "t must be positive"),
        (lambda: periodic.free_energy(2, -1.0), "lam must be positive"),
        (lambda: periodic.free_energy("t", 1), "symbol"),
        (lambda: periodic.free_energy(arb(2, 1e-5), 1, digits=20), "too wide"),
        (lambda: periodic.log_partition_function(3, 1, -2, 1), "b must be positive"),
        (lambda: periodic.b_k(3, 1, 0, 1), "b must not be zero"),
        (lambda: periodic.period(2, 2 / 7), "exact"),
        (lambda: periodic.period_polynomial(0), "at least 1"),
        (lambda: periodic.closed_form(5, 2, 1, 2), "3, 4, 6 and 8"),
        (lambda: periodic.closed_form(8, 2, 1, 2, 3), "does not give period 8"),
        (lambda: periodic.Cubic(-2, 1), "positive"),
    ],
)
def test_parameters_outside_the_domain(call, message):
    with pytest.raises(ld.InputError, match=message):
        call()


def test_the_commands(run):
    assert run("periodic energy --t 3 --lam 2 --digits 20") == "0.67580186720604166615"
    assert run("periodic count 2 --a 2 --b 1 --lam 2") == "81/4"
    assert run("periodic count 2 --a 2 --b 1 --lam 2 --log") == str(math.log(81 / 4))
    assert run("periodic polynomial 3 --tau") == "-1 - tau_1 + lam"
    assert run("periodic roots 3 --t 2 --digits 3") == "3.50"
    assert run("periodic period --t 2 --lam 3") == "none"
    assert run("periodic sequences 0 --first -1 --a 2 --b 1 --lam 2").split()[4:] == [
        "-1",
        "6",
        "3",
        "1/2",
        "0",
        "1",
        "1",
        "1",
    ]
    assert "E2 j: 21952/9" in run("periodic curves --t 3 --lam 2")
    assert " j" not in run("periodic curves --t 1 --lam λ")
    assert "positive" in run("periodic energy --t -3 --lam 2", status=2)
    assert "limit" in run("periodic polynomial 1000", status=2)
    assert "limit" in run("periodic count 1000000000 --a 1 --b 2 --lam 3", status=2)
    for line in "orbit --t 3 --lam 2", "loci --up-to 5":
        run(f"periodic {line} -o p.png")
        assert Image.open("p.png").width == 1400
