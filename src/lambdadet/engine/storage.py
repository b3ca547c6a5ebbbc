"""A problem laid out in the flat arrays that the kernels take; see `kernels.grid`."""

from typing import Any, NamedTuple

import numpy as np

from ..kernels import DENSE, PERIODIC, TOEPLITZ
from .problem import EDGES, Problem, tiled

_SLACK = 16  # a vector may reach this far past the end of a row


class Grid(NamedTuple):
    shape: int
    order: int
    rows: int  # stored rows and columns of level 0
    columns: int
    stride: int
    origin: int
    plane: int
    result: int  # where the top level's cell ends up
    bias: int  # λ starts the weights, and μ starts here
    edges: int
    edge_stride: int
    edge_plane: int
    has_edges: int
    varying_bias: int


def grid_for(problem: Problem, dense: bool = False) -> Grid:
    n = problem.order
    rows, columns = problem.period
    biases, edge_rows, edge_stride = max(2 * n - 1, 1), n, n + _SLACK
    if problem.toeplitz and not dense:
        shape, rows, columns = TOEPLITZ, 1, 2 * n + 1
        stride, origin, plane, result = -1, n, columns + 2 * _SLACK, n
    elif n * rows * columns < n**3 // 4 and not dense:
        shape, stride = PERIODIC, columns + 2 + _SLACK
        origin, plane = stride + 1, (rows + 2) * stride
        result = origin + n // 2 % rows * stride + n // 2 % columns
        biases, edge_rows, edge_stride = columns, rows, 2 * columns + _SLACK
    else:
        shape, rows, columns, origin = DENSE, n + 1, n + 1, 0
        stride = (
            n + 1 + _SLACK
        ) // 32 * 32 + 48  # an odd multiple of 16 spreads rows over the cache
        plane, result = rows * stride, n // 2 * (stride + 1)
    return Grid(
        *(shape, n, rows, columns, stride, origin, plane, result + n % 2 * plane),
        bias=biases + _SLACK,
        edges=2 * (biases + _SLACK),
        edge_stride=edge_stride,
        edge_plane=edge_rows * edge_stride,
        has_edges=int(problem.has_edges),
        varying_bias=int(problem.lam.shape + problem.mu.shape != (1, 1)),
    )


def faces(grid: Grid, problem: Problem, fill: Any) -> np.ndarray:
    """The two planes, holding p and q."""
    flat = np.full((2, grid.plane), fill)
    for plane, block, size in (
        (flat[0], problem.p, grid.order + 1),
        (flat[1], problem.q, grid.order),
    ):
        if grid.shape == TOEPLITZ:
            plane[grid.origin + 1 - size : grid.origin + size] = block[0]
        elif grid.shape == PERIODIC:
            period = np.broadcast_to(tiled(block, 0, 0, *grid[2:4]), grid[2:4])
            plane.reshape(-1, grid.stride)[:, : grid.columns + 2] = np.pad(period, 1, "wrap")
        elif block.shape in ((1, 1), (size, size)):
            plane.reshape(-1, grid.stride)[:size, :size] = block
        elif size:
            plane.reshape(-1, grid.stride)[:size, :size] = problem.square(block, size)
    return flat.ravel()


def edge_planes(grid: Grid, flat: np.ndarray) -> np.ndarray:
    """A view of the four planes W, N, S, E in an array laid out like the weights."""
    return flat[grid.edges :].reshape(4, -1, grid.edge_stride)[:, :, :-_SLACK]


def weights(grid: Grid, problem: Problem, fill: Any) -> np.ndarray:
    """The biases, then the edges."""
    flat = np.full(grid.edges + 4 * grid.edge_plane * grid.has_edges, fill)
    flat[: grid.bias - _SLACK] = problem.lam
    flat[grid.bias : grid.edges - _SLACK] = problem.mu
    if problem.has_edges and grid.order:
        for plane, name in zip(edge_planes(grid, flat), EDGES, strict=True):
            block = getattr(problem, name)
            if grid.shape == PERIODIC:
                block = tiled(block, 0, 0, *grid[2:4])
            plane[:] = tiled(block, 0, 0, *plane.shape)
    return flat
