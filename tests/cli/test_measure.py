import json
import os

import numpy as np
import pytest
from PIL import Image

import lambdadet as ld


@pytest.mark.parametrize(
    ("flags", "output"),
    [
        ("-n 1 --lam 3", "0.75  0.25\n0.25  0.75"),
        ("-n 1 --lam 3 --given -1,-1,h --exact", "0  1\n1  0"),
        ("-n 2 --joint -1,-1,h --joint -1,0,h --exact", "1/8"),
        ("-n 0 --faces --exact", "k  l  p0  p1  p2\n0  0   1   0   0"),
        ("--rectangle 2 1", "x  y  orientation  probability\n0  0            h          1.0"),
    ],
)
def test_probabilities(run, flags, output):
    assert run(f"probs {flags}") == output


def test_probability_files(run):
    expected = ld.Diamond(3, lam=2).edge_probabilities()
    for name in "p.csv", "p.npy", "p.json":
        assert run(f"probs -n 3 --lam 2 -o {name}") == ""
    with open("p.json") as stream:
        tables = np.loadtxt("p.csv", delimiter=","), np.load("p.npy"), json.load(stream)["rows"]
    assert all(np.array_equal(table, expected) for table in tables)
    for flags in "-n 5", "-n 5 --faces", "-n 5 --heights", "--rectangle 6 4":
        run(f"probs {flags} --size 300 -o p.png")
        assert max(Image.open("p.png").size) in (299, 300)


def test_samples(run):
    tilings = ld.Diamond(4).samples(10, seed=5)
    assert run("sample -n 4 --seed 5") == str(tilings[0])
    assert (
        ld.Tiling(json.loads(run("sample -n 4 --seed 5 --format json"))["dominoes"]) == tilings[0]
    )
    run("sample -n 4 --seed 5 --count 10 -o t.tiling")
    assert [ld.Tiling.load(name) for name in sorted(os.listdir())] == tilings
    assert run("sample -n 300").startswith("A tiling of 180600 cells")
    run("sample -n 4 --view loops -o loops.png")
    run("sample -n 130 --view shading --size 100 -o growing.gif")
    assert Image.open("growing.gif").n_frames == 33


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("sample --rectangle 3 3", 1, "no tiling"),
        ("sample -n 2 --lam -1", 2, "negative"),
        ("sample -n 2 --view paths", 2, "-o"),
        ("sample -n 2 -o nowhere/t.png", 2, "no folder"),
        ("sample --rectangle 2 2 -o t.gif", 2, "diamond"),
        ("probs -n 2 --given 0,0", 2, "X,Y,h"),
        ("probs -n 2 --given 5,5,h", 2, "does not lie"),
        ("probs -n 2 -o p.doc", 2, "must end in"),
        ("probs --rectangle 2 2 --faces", 2, "diamonds"),
    ],
)
def test_errors(run, line, status, message):
    assert message in run(line, status=status)
