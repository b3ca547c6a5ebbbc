"""Does a Szegő theorem hold for λ-determinants? Plot log det_λ against n for Toeplitz matrices.

Usage: python examples/szego.py [picture.png]
"""

import sys

import numpy as np
from matplotlib.figure import Figure

import lambdadet as ld

LAM = 1.0
SIZES = np.unique(np.geomspace(4, 2000, 28).astype(int))
FAMILIES = {
    "$c_k = 1 + 2^{-|k|}$": lambda k: 1 + 0.5 ** abs(k),
    "$c_k = 1/(1 + k^2)$": lambda k: 1 / (1 + k**2),
    "$c_k = 1$ for $|k| \\leq 2$, else 0": lambda k: 1.0 * (abs(k) <= 2),
}


def main(path="szego.png"):
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    growth, slopes = figure.subplots(1, 2, sharex=True)
    for label, c in FAMILIES.items():
        matrices = (ld.toeplitz_matrix(c(np.arange(1 - n, n)), n) for n in SIZES)
        logs = np.array([ld.slogdet(matrix, LAM)[1] for matrix in matrices])
        exponents = np.diff(np.log(logs)) / np.diff(np.log(SIZES))
        growth.loglog(SIZES, logs, ".-", label=label)
        slopes.semilogx(SIZES[1:], exponents, ".-")
        print(f"{label}: log det = {logs[-1]:.6g} at n = {SIZES[-1]}, slope {exponents[-1]:.3f}")
    growth.set(xlabel="size $n$", ylabel=r"$\log \det_\lambda$, $\lambda = 1$")
    slopes.set(xlabel="size $n$", ylabel="slope of the curve on the left")
    growth.legend()
    figure.savefig(path, dpi=120)


if __name__ == "__main__":
    main(*sys.argv[1:])
