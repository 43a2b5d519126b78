"""Finding the files behind paths, and inside archives."""

import bz2
import glob
import gzip
import io
import lzma
import os
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import IO, Any

from ..errors import ReadError, damaged
from .limits import Budget, count_lines

_COMPRESSED: dict[bytes, Callable[[io.BytesIO], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ\x00": lzma.open,
    **{b"BZh%d1AY&SY" % level: bz2.open for level in range(1, 10)},
}
_MAGICS = tuple(_COMPRESSED)
_OFFICE_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_CLUTTER = re.compile(r"(^|/)(\.[^./]|~\$|__MACOSX/|__pycache__/|Thumbs\.db$|desktop\.ini$)")
_NEVER = re.compile(
    r"(readme|licen[sc]e|notes|makefile|_success|_(common_)?metadata)(\..*)?"
    r"|.*(-wal|-shm|-journal|\.(md|rst|pdf|docx?|tex|png"
    r"|jpe?g|svg|eps|gif|html?|py|ipynb|r|m|java|sh|json|ya?ml|toml|ini|cfg|xml|lock|bak))",
    re.IGNORECASE,
)
_PIECES = re.compile(r"(\D*)(\d{0,30})")
_DEEPEST = 3
_BUFFER = 2**13
_CHUNK = 2**22
_KEPT_UNSEEN = 2**27


@dataclass(frozen=True)
class File:
    """Bytes under a name. The name is only ever a label, never a path to open."""

    name: str
    size: int
    """0 for a compressed stream, whose size is not known."""
    open: Callable[[], IO[bytes]]
    chosen: bool = True
    """Whether the user named it, and not just the folder or archive that holds it."""
    log: Callable[[], bytes] = bytes
    """The write-ahead log that lies beside an SQLite database in use."""
    beside: tuple["File", ...] = ()
    """If it holds EMA Workbench's experiments, the files of their outcomes and metadata."""

    @property
    def base(self) -> str:
        """The name without its folders."""
        return self.name.rpartition("/")[2]


def may_hold_results(file: File) -> bool:
    return file.chosen or not _NEVER.fullmatch(file.base)


def natural(name: str) -> list[tuple[str, int]]:
    """A sort key under which FUN10 follows FUN9."""
    return [(text, int(digits or -1)) for text, digits in _PIECES.findall(name.casefold())]


def on_disk(path: Path) -> list[File]:
    """The file at a path, the files below a folder, or the files that match a pattern."""
    try:
        if path.is_dir():
            start = "" if path == Path() else path.as_posix().removesuffix("/") + "/"
            files = [
                _file(start + name, chosen=False) for name in sorted(_listed(path), key=natural)
            ]
            if not files:
                raise ReadError(
                    f"The folder {path} has no files. Name one that holds results.",
                    kind="empty",
                    at=str(path),
                )
            return files
        if path.exists():
            return [_file(path.as_posix(), chosen=True)]
        # The shells of Windows leave patterns to the program.
        matches = sorted(glob.glob(str(path)), key=natural)  # noqa: PTH207
    except OSError as error:
        raise _unreadable(path, error) from None
    if not matches:
        raise ReadError(
            f"{path}: there is no such file or folder. Check the name.", kind="file", at=str(path)
        )
    Budget().check_files(len(matches))
    return [file for match in matches for file in on_disk(Path(match))]


def _listed(root: Path) -> list[str]:
    """The files below a folder. Too many are refused before any is opened."""
    names, folders, counted, budget = [], [""], 0, Budget()
    while folders:
        folder = folders.pop()
        with os.scandir(root / folder) as entries:
            for entry in entries:
                if entry.is_dir(follow_symlinks=False):
                    inner = f"{folder}{entry.name}/"
                    folders += [] if _CLUTTER.search(inner) else [inner]
                elif entry.is_file() and not _CLUTTER.search(entry.name):
                    names.append(folder + entry.name)
                    counted += not _NEVER.fullmatch(entry.name)
                    budget.check_files(counted)
    return names


def in_memory(uploads: Iterable[tuple[str, bytes]]) -> list[File]:
    """Uploaded files, in natural order. Those in a folder count as found, not as chosen."""
    pairs = [(_tidy(name), data) for name, data in uploads]
    return [
        File(name, len(data), partial(io.BytesIO, data), chosen="/" not in name)
        for name, data in sorted(pairs, key=lambda pair: natural(pair[0]))
        if len(pairs) == 1 or not _CLUTTER.search(name)
    ]


def bundled(files: Sequence[File]) -> list[File]:
    """The files, with all of a folder that EMA Workbench saved put `beside` its experiments."""
    folders: dict[str, list[File]] = {
        file.name.removesuffix(file.base): []
        for file in files
        if file.name.rpartition("/")[2] == "experiments.csv"
    }
    if not folders:
        return list(files)
    for file in files:
        folders.get(file.name.removesuffix(file.base), []).append(file)
    kept = []
    saved = {
        folder: inside for folder, inside in folders.items() if any(map(_lists_outcomes, inside))
    }
    for file in files:
        inside = saved.get(file.name.removesuffix(file.base))
        if inside and file.base == "experiments.csv":
            kept.append(replace(file, beside=tuple(each for each in inside if each is not file)))
        elif not inside:
            kept.append(file)
    return kept


def _lists_outcomes(file: File) -> bool:
    if file.base != "metadata.json":
        return file.base == "outcomes metadata.csv"
    with damaged(file.name, "a file"), file.open() as stream:
        return bool(re.search(rb'"outcomes"\s*:\s*\[\s*\[', stream.read(_CHUNK)))


def unpack(file: File, budget: Budget, depth: int = 0) -> Iterator[tuple[File, bytes]]:
    """The file with its content or, for an archive, each file that it holds."""
    budget.check_bytes(file.size, file.name)
    if depth > _DEEPEST:
        raise ReadError(
            f"{file.name} has archives within archives. Unpack it first.",
            kind="limit",
            at=file.name,
        )
    data = _content(file, budget)
    for magic, opener in _COMPRESSED.items() if data.startswith(_MAGICS) else ():
        if data.startswith(magic):
            inner = replace(file, size=0, open=partial(_inflating, opener, data))
            yield from unpack(inner, budget, depth + 1)
            return
    size = len(data)
    if data.startswith(b"PK") and data[2:4] in (b"\x03\x04", b"\x05\x06"):
        with damaged(file.name, "a zip archive"):
            archive = zipfile.ZipFile(io.BytesIO(data))
        budget.check_files(
            sum(not it.is_dir() and not _CLUTTER.search(it.filename) for it in archive.infolist())
        )
        size = sum(entry.file_size for entry in archive.infolist())
        budget.check_bytes(size, file.name)
        if not _is_one_document(file, archive.namelist()):
            for member in bundled(list(_members(file, archive))):
                yield from unpack(member, budget, depth + 1)
            return
    elif data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]:
        for member in bundled(_tar_members(file, data, budget)):
            yield from unpack(member, budget, depth + 1)
        return
    budget.spend_file(size, file.name)
    yield file, data


def _file(path: str, *, chosen: bool) -> File:
    def opened() -> IO[bytes]:
        try:
            return open(path, "rb", buffering=_BUFFER)  # noqa: PTH123
        except OSError as error:
            raise _unreadable(path, error) from None

    def log() -> bytes:
        beside = Path(f"{path}-wal")
        return beside.read_bytes() if beside.is_file() else b""

    # A name that is not valid Unicode could be neither printed as JSON nor stored.
    name = path if path.isascii() else os.fsencode(path).decode(errors="replace")
    return File(name, os.stat(path).st_size, opened, chosen, log)  # noqa: PTH116


def _content(file: File, budget: Budget) -> bytes:
    """No header states the size or the rows truly, so a long file is measured before it is kept."""
    with damaged(file.name, "a file" if file.size else "a compressed file"):
        with file.open() as stream:
            start = stream.read(_CHUNK if file.size > _KEPT_UNSEEN else file.size or _KEPT_UNSEEN)
            size, lines = len(start), 0
            while chunk := stream.read(min(_CHUNK, size + 1)):
                size += len(chunk)
                budget.check_bytes(size, file.name)
                if b"\0" not in start[:512]:
                    lines = (lines or count_lines(start)) + count_lines(chunk)
                    budget.check_lines(lines, file.name)
        if size == len(start):
            return start
        with file.open() as stream:
            return stream.read(size)


def _unreadable(path: Path | str, error: OSError) -> ReadError:
    return ReadError(
        f"{path} cannot be opened ({error.strerror}). Check that you may read it, "
        "and that no other program has locked it.",
        kind="file",
        at=str(path),
    )


def _tidy(name: str) -> str:
    parts = [part for part in re.split(r"[/\\]", name) if part not in ("", ".", "..")]
    return "/".join(parts) or "file"


def _inflating(opener: Callable[[io.BytesIO], IO[bytes]], data: bytes) -> IO[bytes]:
    return opener(io.BytesIO(data))


def _is_one_document(file: File, members: Sequence[str]) -> bool:
    """Workbooks, .npz files and PyTorch's files are zip archives too."""
    if _OFFICE_PARTS.intersection(members) or any(each.endswith("/data.pkl") for each in members):
        return True
    if members[:1] == ["session.json"]:
        return True
    arrays = all(each.endswith(".npy") and "/" not in each for each in members)
    return arrays and not file.name.lower().endswith(".zip")


def _tar_members(file: File, data: bytes, budget: Budget) -> list[File]:
    """Nothing is written to disk, and a link is followed only to a file of the same archive."""

    def extract(entry: tarfile.TarInfo) -> IO[bytes]:
        stream = None
        with suppress(KeyError, RecursionError):
            stream = archive.extractfile(entry)
        if stream is None:
            raise ReadError(
                f"{file.name}/{_tidy(entry.name)} is a link to something that is not a file in the "
                "archive. Pack the files themselves, as tar does with the flag -h.",
                kind="file",
                at=file.name,
            )
        return stream

    entries: dict[str, tarfile.TarInfo] = {}
    size = 0
    with damaged(file.name, "a tar archive"):
        archive = tarfile.TarFile(fileobj=io.BytesIO(data), encoding="utf-8", errors="replace")
        for seen, entry in enumerate(archive, 1):
            size += entry.size
            budget.check_bytes(size, file.name)
            budget.check_files(max(len(entries), seen // 2))
            name = _tidy(entry.name)
            if (entry.isfile() or entry.islnk() or entry.issym()) and not _CLUTTER.search(name):
                entries[name] = entry
        # tarfile takes a cut or spoilt header for the end.
        if data[archive.offset : archive.offset + 512] != bytes(512):
            raise EOFError("it breaks off")
    budget.check_files(len(entries))
    return [
        File(f"{file.name}/{name}", entries[name].size, partial(extract, entries[name]), False)
        for name in sorted(entries, key=natural)
    ]


def _members(file: File, archive: zipfile.ZipFile) -> Iterator[File]:
    def extract(entry: zipfile.ZipInfo) -> IO[bytes]:
        if entry.flag_bits & 1:
            raise ReadError(
                f"{file.name} is protected by a password. Unpack it first.",
                kind="file",
                at=file.name,
            )
        return archive.open(entry)

    for entry in sorted(archive.infolist(), key=lambda entry: natural(entry.filename)):
        name = _tidy(entry.filename)
        if not entry.is_dir() and not _CLUTTER.search(name):
            yield File(f"{file.name}/{name}", entry.file_size, partial(extract, entry), False)
