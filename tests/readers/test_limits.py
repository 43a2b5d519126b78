import gzip
import io
import shutil
import subprocess
import sys
import tracemalloc
import zipfile

import numpy as np
import pandas as pd
import pytest

import polar
from polar.readers import pipeline
from polar.readers.load import files, gather, limits
from tests.readers.looking import refusal


def zipped(content, name="a.csv"):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as target:
        target.writestr(name, content)
    return archive.getvalue()


@pytest.mark.parametrize("pack", [bytes, gzip.compress, zipped])
def test_too_many_bytes_are_refused_before_they_are_held(write, read, monkeypatch, pack):
    read("1 2\n")
    path = write(pack(b"1,2\n" * 2**23))
    monkeypatch.setattr(limits, "MOST_BYTES", 2**24)
    monkeypatch.setattr(files, "_KEPT_UNSEEN", 2**16)
    monkeypatch.setattr(files, "_CHUNK", 2**16)
    tracemalloc.start()
    error = refusal(polar.read, path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "GB unpacked" in str(error)
    assert peak < 2**21


def test_a_long_stream_within_the_limit_is_read_whole(read, monkeypatch):
    monkeypatch.setattr(files, "_KEPT_UNSEEN", 16)
    assert read(gzip.compress(b"1,2\n" * 100)).sets[0].shape == (100, 2)


def test_too_many_rows(write, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 10)
    frame = pd.DataFrame(np.ones((11, 2)), columns=["a", "b"])
    frame.to_parquet(tmp_path / "a.parquet")
    halves = [write("1,2\n" * 6, name) for name in ("x.csv", "y.csv")]
    for source in (write("1,2\n" * 11), halves, tmp_path / "a.parquet", frame, frame.to_numpy()):
        assert "limit of 10 rows" in str(refusal(polar.read, source))


def test_an_array_is_judged_by_its_header(read):
    stream = io.BytesIO()
    header = {"descr": "<f8", "fortran_order": False, "shape": (10**6, 10**6, 2)}
    np.lib.format.write_array_header_1_0(stream, header)
    assert "limit of 20,000,000 rows" in str(refusal(read, stream.getvalue(), "a.npy"))


def test_archives_within_archives(read):
    content = b"1,2\n"
    for _ in range(5):
        content = zipped(content, "a.zip")
    assert "archives within archives" in str(refusal(read, content, "a.zip"))


def test_the_parsers_load_only_when_needed():
    heavy = {"pandas", "pyarrow", "python_calamine", "optuna", "charset_normalizer"}
    code = f"import sys, polar.cli; sys.exit(sorted({heavy} & set(sys.modules)) or 0)"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, zipped])
def test_too_many_rows_are_refused_before_they_are_held(write, read, monkeypatch, pack):
    read("1 2\n")
    path = write(pack(b"1,2\n" * 2**22))
    monkeypatch.setattr(limits, "MOST_ROWS", 2**20)
    monkeypatch.setattr(files, "_KEPT_UNSEEN", 2**16)
    monkeypatch.setattr(files, "_CHUNK", 2**16)
    tracemalloc.start()
    error = refusal(polar.read, path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "limit of 1,048,576 rows" in str(error)
    assert peak < 2**21


def test_the_heading_is_not_a_row(read, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 10)
    assert len(read("a,b\n" + "1,2\n" * 10).sets[0]) == 10


def test_too_many_objectives_are_refused_from_the_first_lines(write, monkeypatch):
    monkeypatch.setattr(pipeline, "_LONG", 2**18)
    heading, row = ",".join(f"c{n}" for n in range(33)), ",".join(["1.5"] * 33)
    path = write(heading + "\n" + f"{row}\n" * 4000)
    assert polar.read(path, ignore="c0").sets[0].shape == (4000, 32)
    # Only the start of the file, in memory, may be parsed.
    parsed = pipeline.Parsed
    monkeypatch.setattr(
        pipeline, "Parsed", lambda sources: None if path in sources else parsed(sources)
    )
    assert "at most 32 objectives, but there are 33" in str(refusal(polar.read, path))


def test_too_many_files_are_refused_before_any_is_parsed(write, tmp_path, monkeypatch):
    paths = [write("1 2\n", f"runs/{n}.txt") for n in range(4)]
    packed = [shutil.make_archive(tmp_path / "a", it, tmp_path / "runs") for it in ("zip", "tar")]
    monkeypatch.setattr(limits, "MOST_FILES", 3)
    monkeypatch.setattr(gather, "parse_file", None)
    for source in (paths, tmp_path / "runs", tmp_path / "runs" / "*.txt", *packed):
        assert "more than 3 files" in str(refusal(polar.read, source))
