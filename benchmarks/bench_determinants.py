import math
import os
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

import numpy as np
from gmpy2 import divexact, mpq, mpz

import lambdadet as ld
from harness import Row, job, memory, timed, uniform, versus, yardstick


def condensation(matrix, lam):
    """The textbook loop, in the arithmetic of its entries."""
    before, level = [[1] * (len(matrix) + 1)] * (len(matrix) + 1), matrix
    while len(level) > 1:
        span = range(len(level) - 1)
        before, level = (
            level,
            [
                [(a[j] * b[j + 1] + lam * b[j] * a[j + 1]) / c[j + 1] for j in span]
                for a, b, c in zip(level, level[1:], before[1:], strict=False)
            ],
        )
    return level[0][0]


def fraction_free(matrix, lam):
    """Condensation on GMP integers: each minor times the product of its interior entries."""
    m = [[mpz(x) for x in row] for row in matrix]
    before, level = None, m
    for size in range(2, len(m) + 1):
        span, rows = range(len(level) - 1), []
        for i in span:
            a, b = level[i], level[i + 1]
            if size < 4:
                rows.append([a[j] * b[j + 1] + lam * b[j] * a[j + 1] for j in span])
                continue
            c, top, bottom, far = before[i + 1], m[i + 1], m[i + size - 2], size - 2
            rows.append(
                [
                    divexact(
                        top[j + far] * bottom[j + 1] * a[j] * b[j + 1]
                        + lam * top[j + 1] * bottom[j + far] * b[j] * a[j + 1],
                        c[j + 1],
                    )
                    for j in span
                ]
            )
        before, level = level, rows
    return mpq(level[0][0], math.prod(math.prod(row[1:-1]) for row in m[1:-1]))


def integers(size, top):
    return np.random.default_rng(size).integers(1, top + 1, (size, size)).tolist()


def same(ours, theirs):
    return (ours.numerator, ours.denominator) == (theirs.numerator, theirs.denominator)


@job
def exact():
    ld.det(integers(70, 1000), 2)  # small jobs use the kernels only once they are loaded
    for size, target, runs in (20, 1, 21), (40, 1, 9), (100, 20, 3):
        m = integers(size, 1000)
        yield versus(
            f"exact {size}×{size}, against the fraction-free GMP loop",
            lambda m=m: ld.det(m, 2),
            lambda m=m: fraction_free(m, 2),
            target,
            same,
            runs,
        )
    m = integers(40, 1000)
    fractions = [[Fraction(x) for x in row] for row in m]
    yield versus(
        "exact 40×40, against a Fraction loop",
        lambda: ld.det(m, 2),
        lambda: condensation(fractions, 2),
    )


@job
def signs():
    plain = np.array(integers(100, 9))
    signed = plain * np.random.default_rng(1).choice([-1, 1], plain.shape)
    (a, value), (b, _) = (timed(lambda m=m: ld.det(m, 2)) for m in (signed, plain))
    # Moving every entry a little leaves no vanishing minor, and barely moves the value.
    nudged = signed.astype(object) * 2**200 + np.array(integers(100, 1000), object)
    log = math.log(abs(value.numerator)) - math.log(value.denominator)
    assert math.isclose(ld.slogdet(nudged, 2)[1] - 100 * 200 * math.log(2), log, rel_tol=1e-10)
    yield Row(
        "exact 100×100 with signs, against none",
        f"{a:.3g} s against {b:.3g} s",
        a / b,
        "× slower",
        5,
        False,
    )


@job
def floats():
    small, large = uniform(1000, 1000), uniform(4000, 4000)
    seconds, (_, log) = timed(lambda: ld.slogdet(small, 2.0))
    y, expected = yardstick()
    assert math.isclose(log, expected, rel_tol=1e-11)
    yield Row(
        "slogdet 1000×1000, against the NumPy loop",
        f"{seconds:.3g} s against {y:.3g} s",
        y / seconds,
        "× faster",
        30,
    )
    long, _ = timed(lambda: ld.slogdet(large, 2.0), 3, warm=False)
    yield Row(
        "slogdet 4000×4000, time a cell against 1000×1000",
        f"{long:.3g} s",
        long / seconds / 64,
        "×",
        1.5,
        False,
    )
    code = "ld.slogdet(np.random.default_rng(0).uniform(0.5, 2, (4000, 4000)), 2.0)"
    yield memory("slogdet 4000×4000, memory", code, 1500)


@job
def startup():
    # An installed package has its bytecode.
    env = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}

    def process(*command):
        return timed(lambda: subprocess.run(command, check=True, capture_output=True, env=env), 11)

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "five.csv")
        np.savetxt(path, integers(5, 1000), "%d", ",")
        ours, _ = process(Path(sys.executable).with_name("lambdadet"), "det", path, "--lam", "2")
    numpy, _ = process(sys.executable, "-c", "import numpy")
    yield Row(
        "lambdadet det 5×5, against import numpy",
        f"{ours:.3g} s against {numpy:.3g} s",
        ours / numpy,
        "× slower",
        3,
        False,
    )
