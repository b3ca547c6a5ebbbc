import math

import numpy as np
from flint import fmpz_mat

import lambdadet as ld
from harness import Row, against_y, job, memory, timed, uniform, versus


def kasteleyn_matrix(size):
    cells = [(x, y) for x in range(size) for y in range(size)]
    black, white = (
        {c: k for k, c in enumerate(c for c in cells if sum(c) % 2 == s)} for s in (0, 1)
    )
    matrix = fmpz_mat(len(black), len(white))
    for (x, y), row in black.items():
        for dx, dy in (1, 0), (-1, 0), (0, 1), (0, -1):
            if (x + dx, y + dy) in white:
                matrix[row, white[x + dx, y + dy]] = (-1) ** (x * abs(dy))
    return matrix


@job
def boards():
    def count(size):
        return ld.Region.rectangle(size, size).partition_function()

    seconds, value = timed(lambda: count(200), 3)
    squares = 4 * np.cos(np.pi * np.arange(1, 101) / 201) ** 2
    assert math.isclose(math.log(value), np.log(squares[:, None] + squares).sum(), rel_tol=1e-12)
    matrix = kasteleyn_matrix(48)
    name = "48×48 board, against FLINT's Kasteleyn determinant"
    yield versus(name, lambda: count(48), lambda: abs(matrix.det()), 100)
    yield Row("200×200 board", f"{len(str(value))} digits", seconds, "s")


@job
def diamonds():
    diamond = ld.Diamond.two_periodic(300, 2, 3, 2)
    seconds, value = timed(diamond.partition_function)
    log = math.log(value.numerator) - math.log(value.denominator)
    assert math.isclose(log, diamond.log_partition_function(), rel_tol=1e-12)
    yield against_y("exact two-periodic, order 300", seconds, 1 / 10)
    edges, block = uniform(2000, 2000), uniform(6, 6)
    seconds, _ = timed(lambda: ld.Diamond(1000, edges=edges).log_partition_function())
    yield against_y("log Z, order 1000, random edges", seconds, 1 / 15)
    seconds, _ = timed(lambda: ld.Diamond(10000, edges=block, repeat=True).log_partition_function())
    yield against_y("log Z, order 10,000, a 6×6 edge block", seconds, 1 / 10)
    code = f"ld.Diamond(10000, edges={block.tolist()}, repeat=True).log_partition_function()"
    yield memory("log Z, order 10,000, a 6×6 edge block, memory", code, 300)
