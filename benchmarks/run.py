"""Time every job beside its baseline. Arguments select the jobs whose group or name has them."""

import importlib
import sys
from pathlib import Path

import harness


def main(words):
    for path in sorted(Path(__file__).parent.glob("bench_*.py")):
        importlib.import_module(path.stem)
    missed = 0
    for job in harness.JOBS:
        if words and not any(word in f"{job.__module__}.{job.__name__}" for word in words):
            continue
        for row in job():
            verdict = ""
            if row.target is not None:
                met = row.figure >= row.target if row.more else row.figure <= row.target
                verdict = (
                    f"target {'≥' if row.more else '≤'} {row.target:g}{'' if met else ' MISSED'}"
                )
                missed += not met
            figure = f"{row.figure:.3g}" if row.figure < 100 else f"{row.figure:.0f}"
            print(f"{row.name:56} {figure:>6} {row.unit:10} {verdict:22} {row.detail}", flush=True)
    if harness.yardstick.cache_info().currsize:
        print(f"Y = {harness.yardstick()[0]:.3g} s")
    return missed


if __name__ == "__main__":
    sys.exit(1 if main(sys.argv[1:]) else 0)
