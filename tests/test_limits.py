"""Each of these would run for days or exhaust the memory if it were not refused."""

import numpy as np
import pytest

import lambdadet as ld
from lambdadet.draw.output import scene_bytes
from lambdadet.draw.scene import Label, Scene

HUGE = 10**9


@pytest.mark.parametrize(
    "line",
    [
        *(
            f"{command} -n {n}"
            for command in ("count", "probs", "sample", "tilings")
            for n in (HUGE, 10**400)
        ),
        *(
            f"count -n {HUGE} {flags}"
            for flags in ("--log", "--digits 9", "--refined", "--lam x", "--lam -3 --log")
        ),
        *(f"count -n {HUGE} --two-periodic {faces}" for faces in ("1 2", "a b", "a 0", "1 -1")),
        *(
            f"probs -n {HUGE} {flags}"
            for flags in ("--faces", "--heights", "--exact", "--joint 0,0,h")
        ),
        f"count --rectangle {HUGE} {HUGE}",
        "count --rectangle 2 1000000",
        "sample -n 20000 -o t.tex",
        "probs -n 5000 -o t.tex",
        "probs -n 3000 --exact --two-periodic 2 3 --lam 5",
        f"sample -n 2 --count {HUGE**2}",
        f"sample -n 2 --size {HUGE} -o t.png",
        f"det --toeplitz 1,2,3 -n {HUGE}",
        "det --toeplitz 1,2,3 -n 1000000",
        "det --toeplitz a,b,c -n 100000",
        "det --toeplitz 1,2,3 -n 1000000 --lam 2 --steps",
        f"det --toeplitz 1 -n 2 --lam 1 --digits {HUGE}",
        *(f"det --toeplitz {entry} -n 2" for entry in ("9^9^9", "1e999999999", "1e-999999999")),
        "det --toeplitz " + "(" * 100000 + "1" + ")" * 100000 + " -n 2",
        *(
            f"asm {command} {n}"
            for command in ("count", "list", "random", "count --x 3")
            for n in (HUGE, 10**400)
        ),
        *(
            f"periodic {command} {n}"
            for command in ("count", "polynomial", "sequences", "roots --t 2")
            for n in (HUGE, 10**400)
        ),
    ],
    ids=lambda line: line[:60],
)
def test_commands_that_cannot_fit(run, line):
    assert "limit" in run(line, status=2)


@pytest.mark.parametrize(
    "text",
    ["[" * 100000, "{" * 100000 + "}" * 100000, r"\begin{matrix}" + "{" * 100000 + r"\end{matrix}"],
    ids=len,
)
def test_deep_files(run, text):
    assert "limit is 100" in run("det -", text, 2)


def test_an_exact_dense_matrix_of_size_5000():
    matrix = np.random.default_rng(0).integers(1, 1000, (5000, 5000))
    for corner in 1, 0:
        matrix[0, 0] = corner
        with pytest.raises(ld.LimitError, match=r"limit is 1e\+05.*slogdet"):
            ld.det(matrix, 2)


def test_a_large_file_of_decimals_is_refused_before_it_is_read_exactly(run, tmp_path, monkeypatch):
    np.savetxt(tmp_path / "m", np.random.default_rng(0).uniform(1, 2, (400, 400)), "%.6f")
    monkeypatch.setattr("lambdadet.files.matrices._entries", None)
    assert "limit is 1." in run("det m --lam 2 --limit seconds=1", status=2)
    assert "symbol: lam" in run("det m --log", status=2)


def test_limits_can_be_raised_and_come_back(run):
    deep = "(" * 150 + "2" + ")" * 150
    with ld.limits(depth=200):
        assert ld.Expression(deep) == 2
    with pytest.raises(ld.LimitError):
        ld.Expression(deep)
    assert run(f"det --toeplitz {deep} -n 1 --limit depth=200") == "2"
    for wrong in {"memory": 0}, {"threads": 1.5}, {"seconds": "soon"}:
        with pytest.raises(ld.InputError), ld.limits(**wrong):
            pass


def test_labels_stay_text():
    scene = Scene((0, 9, 0, 9), [Label(4, 4, r"$\input{x}$ <b>&%", 1)])
    assert rb"{\$\textbackslash{}input\{x\}\$ <b>\&\%}" in scene_bytes(scene, ".tex")
    assert b"<b>" not in scene_bytes(scene, ".svg")
    assert ld.Expression("input_x__y").latex() == r"\mathit{input}_{x,,y}"
