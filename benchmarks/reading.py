"""Reading a long CSV file, against `pandas.read_csv`, and many files, against `numpy.loadtxt`."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

import polar

from .measure import Result, seconds, versus

ROWS = 1_000_000
POINTS = 1_000
FILES = 10_000
# tracemalloc does not see Arrow's memory. Its pool's peak cannot be reset, hence a new process.
_PEAK = """
import sys, pandas, pyarrow, polar, polar.readers.load.gather, polar.readers.roles.interpret
from benchmarks.measure import peak_bytes
print(peak_bytes(lambda: polar.read(sys.argv[1])) + pyarrow.default_memory_pool().max_memory())
"""


def run() -> Iterator[Result]:
    with TemporaryDirectory() as folder:
        small, large = (_write(Path(folder), rows) for rows in (ROWS // 10, ROWS))
        rival = seconds(lambda: pd.read_csv(large))
        short, long = seconds(lambda: polar.read(small)), seconds(lambda: polar.read(large))
        yield Result(
            "read a CSV of 1,000,000 × 4, over `pandas.read_csv`",
            long / rival,
            versus(long, rival),
            at_most=3,
        )
        yield Result("read ten times the rows: time", long / short, versus(long, short), at_most=15)
        less, more = _peak_bytes(small), _peak_bytes(large)
        yield Result(
            "read ten times the rows: memory",
            more / less,
            f"{more / 1e6:,.0f} MB / {less / 1e6:,.0f} MB",
            at_most=15,
        )
        for heading in ("", "cost,mass,time"):
            yield _many_files(Path(folder) / f"runs{len(heading)}", heading)


def _many_files(folder: Path, heading: str) -> Result:
    """Runs of 20 points, as `numpy.savetxt` writes them."""
    folder.mkdir()
    values = np.random.default_rng(0).random((FILES, 20, 3))
    mark, ending = (",", "csv") if heading else (" ", "txt")
    paths = [folder / f"run{n}.{ending}" for n in range(FILES)]
    for path, points in zip(paths, values, strict=True):
        np.savetxt(path, points, delimiter=mark, header=heading, comments="")
    np.testing.assert_array_equal(polar.read(folder).sets, values)
    skipped = int(bool(heading))
    rival = seconds(lambda: [np.loadtxt(it, delimiter=mark, skiprows=skipped) for it in paths], 3)
    ours = seconds(lambda: polar.read(folder), 3)
    case = f"read {FILES:,} small .{ending} files, over a loop of `numpy.loadtxt`"
    return Result(case, ours / rival, versus(ours, rival), at_most=3)


def _write(folder: Path, rows: int) -> Path:
    """A file of runs, checked to be read back exactly."""
    values = np.random.default_rng(0).random((rows, 4))
    columns = {"run": np.arange(rows) // POINTS, **{f"f{m + 1}": values[:, m] for m in range(4)}}
    path = folder / f"{rows}.csv"
    pyarrow.csv.write_csv(pa.table(columns), path)
    np.testing.assert_array_equal(polar.read(path).sets, values.reshape(-1, POINTS, 4))
    return path


def _peak_bytes(path: Path) -> int:
    command = [sys.executable, "-c", _PEAK, str(path)]
    return int(subprocess.check_output(command, cwd=Path(__file__).parents[1]))
