"""Where the cells of the recurrence lie in flat arrays; `engine.storage` builds the `Grid`.

Levels of equal parity share a plane. Cell (i, j) of level k lies at (i + k//2, j + k//2), so it
replaces the very cell that it is divided by, and a step undoes itself when repeated.
A Toeplitz level is one row of diagonals, reached with a row stride of −1. A periodic level is
one period, addressed cyclically, inside a halo that `wrap` refreshes.
"""

from typing import Any

import numpy as np

from . import DENSE, PERIODIC, TOEPLITZ
from .jit import helper, inline


@inline
def row_count(grid: Any, k: int) -> int:
    if grid.shape == DENSE:
        return grid.order + 1 - k
    return grid.rows if grid.shape == PERIODIC else 1


@inline
def row(grid: Any, k: int, i: int) -> tuple[int, ...]:
    """The length of a row of level k, then where its first cell and that cell's inputs are.

    They are: cell, upper left, lower left (the right ones follow each); λ, μ, W, N, S, E.
    """
    n, half = grid.order, k // 2
    count, j, lam, mu = n + 1 - k, 0, n - 1 - i, i + k - 1
    near_i, near_j, far_i, far_j = i, 0, i + k - 1, k - 1
    if grid.shape == TOEPLITZ:
        count, j, lam, mu = 2 * (n - k) + 1, k - n, k - 1, 0
    at = grid.origin + (i + half) * grid.stride + j + half
    if grid.shape == PERIODIC:
        count, at, lam, mu = grid.columns, grid.origin + i * grid.stride, 0, 0
        near_i, near_j = (i - half) % grid.rows, -half % grid.columns
        far_i, far_j = (near_i + k - 1) % grid.rows, (near_j + k - 1) % grid.columns
    odd = k % 2
    upper = at + (1 - odd) * (grid.plane - grid.stride - 1)
    near, far = grid.edges + near_i * grid.edge_stride, grid.edges + far_i * grid.edge_stride
    return (
        count,
        at + odd * grid.plane,
        upper,
        upper + grid.stride,
        lam,
        grid.bias + mu,
        near + near_j,
        near + far_j + grid.edge_plane,
        far + near_j + 2 * grid.edge_plane,
        far + far_j + 3 * grid.edge_plane,
    )


@helper
def wrap(grid: Any, k: int, cells: np.ndarray, width: int) -> None:
    """Copy a periodic level's far sides into its halo. A cell is `width` entries."""
    if grid.shape != PERIODIC:
        return
    first = (grid.origin + k % 2 * grid.plane) * width
    across, down = grid.columns * width, grid.stride * width
    for at in range(first, first + grid.rows * down, down):
        for x in range(at, at + width):
            cells[x + across] = cells[x]
            cells[x - width] = cells[x - width + across]
    for x in range(first - width, first + across + width):
        cells[x + grid.rows * down] = cells[x]
        cells[x - down] = cells[x + (grid.rows - 1) * down]
