import pytest


@pytest.mark.parametrize(
    ("flags", "stdin", "output"),
    [
        ("-n 3", "", "64"),
        ("-n 2 --lam 2,1,1", "", "10"),
        ("-n 2 --refined", "", "0  2\n1  4\n2  2"),
        ("-n 3 --two-periodic 2 1 --lam 2", "", "4131/8"),
        ("-n 2 --edges -", "1 2 3 4\n5 6 7 8\n9 10 11 12\n13 14 15 16", "509184"),
        ("-n 2 --edges - --repeat --float", "2", "512"),
        ("--rectangle 2 3 --lam λ", "", "1 + 2*lam"),
        ("--rectangle 3 3 --log", "", "-inf"),
        ("--rectangle 12 12 --digits 5", "", "5.3060e+16"),
        ("--region -", "###\n#.#\n###\n", "2"),
    ],
)
def test_output(run, flags, stdin, output):
    assert run(f"count {flags}", stdin) == output


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("", "Give one of"),
        ("-n 2 --rectangle 2 2", "Give one of"),
        ("--rectangle 2 2 --mu 3", "diamonds"),
        ("--rectangle 2 2 --lam 0,5", "decimal comma"),
        ("-n 2 --q -", "2×2"),
        ("-n 2 --p - --two-periodic 1 2", "3×3"),
        ("-n 2 --q - --two-periodic 1 2", "together"),
        ("--region -", "line 1, column 1"),
    ],
)
def test_errors(run, flags, message):
    assert message in run(f"count {flags}", "1", 2)
