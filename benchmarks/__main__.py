"""`python -m benchmarks [SUITE…]` prints a Markdown table, and fails if a target is missed.

`python -m benchmarks calibration [TOPIC…]` does the same for the stated chances.
"""

import importlib
import os
import platform
import sys

from . import calibration

SUITES = (
    "slices",
    "browser",
    "drag",
    "waits",
    "reading",
    "statistics",
    "large",
    "decide",
    "uploads",
    "comparing",
    "extremes",
    "surrogate",
    "load",
)


def main(chosen: list[str]) -> int:
    if chosen[:1] == ["calibration"]:
        return 1 if calibration.report(chosen[1:]) else 0
    if unknown := set(chosen) - set(SUITES):
        sys.exit(f"No suite {', '.join(unknown)}. The suites are: {', '.join(SUITES)}.")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
    print("| case | ratio | target | measured |\n|---|---|---|---|")
    missed = 0
    for suite in chosen or SUITES:
        for result in importlib.import_module(f"benchmarks.{suite}").run():
            ratio = f"{result.ratio:,.0f}" if result.ratio >= 100 else f"{result.ratio:.3g}"
            target = result.target + ("" if result.met else ", **missed**")
            print(f"| {result.case} | {ratio} | {target} | {result.detail} |", flush=True)
            missed += not result.met
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
