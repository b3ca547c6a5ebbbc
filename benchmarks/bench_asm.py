import lambdadet as ld
from harness import Row, job, memory, timed, versus


@job
def listing():
    def ours():
        return sum(1 for _ in ld.asm.matrices(7))

    try:
        import sage.all__sagemath_combinat  # noqa: F401
        from sage.combinat.alternating_sign_matrix import AlternatingSignMatrices
    except ImportError:
        yield Row(
            "the matrices of size 7", 'for the baseline, pip install ".[sage]"', timed(ours)[0], "s"
        )
    else:
        name = "the matrices of size 7, against SageMath"
        yield versus(name, ours, lambda: sum(1 for _ in AlternatingSignMatrices(7)), 20)
    code = "assert sum(map(len, ld.asm.arrays(8))) == 10850216"
    yield memory("the matrices of size 8 in bulk, memory", code, 500)


@job
def bijection():
    tiling = ld.Diamond(2000).sample(1)
    seconds, back = timed(lambda: ld.Tiling.from_asms(*tiling.asms()), 3)
    assert back == tiling
    yield Row("a tiling of order 2000 to its matrices and back", "", seconds, "s")
