"""From bytes in any encoding to UTF-8, and from any line ends to plain ones."""

import codecs
import re

import numpy as np

from ...errors import Place, ReadError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gbk", "cp949", "cp950")
_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19\x1c-\x1f]")
_COLOURS = re.compile(rb"\x1b\[[\d;]*m")
_SAMPLE = 2**16


def as_utf8(data: bytes, file: str, encoding: str | None) -> tuple[bytes, list[str]]:
    """The text in `data`, and a note if its encoding had to be guessed."""
    notes: list[str] = []
    if encoding := encoding or _marked(data):
        data = _recode(data, encoding, file)
    if len(_CONTROL.findall(data[:_SAMPLE])) > min(len(data), _SAMPLE) / 100:
        raise ReadError(
            f"{file} is not text, nor a format that Polar knows. Save it as CSV, xlsx, "
            "Parquet or .npy.",
            kind="format",
        )
    start = len(codecs.BOM_UTF8) if data.startswith(codecs.BOM_UTF8) else 0
    if np.frombuffer(data, np.uint8)[start:].max(initial=0) > 127:
        data = data.replace(codecs.BOM_UTF8, b"")  # Files that were joined keep their marks.
        try:
            data.decode()
        except UnicodeDecodeError:
            data, note = _guess(data, file)
            notes.append(note)
    if b"\0" in data:
        data = data.replace(b"\0", b"")
    if b"\x1b" in data:
        data = _COLOURS.sub(b"", data)
    return data.removesuffix(b"\x1a"), notes


def plain_lines(data: bytes) -> bytes:
    """UTF-8 text with no byte-order mark, and a line feed alone after each line."""
    data = data.removeprefix(codecs.BOM_UTF8)
    if b"\r" not in data:
        return data
    # Python's csv module doubles the carriage return on Windows.
    return data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _marked(data: bytes) -> str | None:
    """The wide encoding that a byte-order mark, or a zero in every other byte, gives away."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:400:2], data[1:400:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 10:
            return encoding
    return None


def _recode(data: bytes, encoding: str, file: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        cause = f"{file}, line {line}: this is not {encoding} text."
    except (LookupError, TypeError, ValueError):
        line, cause = 0, f'There is no text encoding "{encoding}".'
    raise ReadError(
        f"{cause}",
        "encoding",
        [each for each in ("utf-8", *_CODE_PAGES) if _decodes(data, each)],
        kind="encoding",
        at=Place.of(file, line) if line else file,
        advice='Set the "encoding" option to the one that the file was saved in, such as '
        "utf-8 or cp1252.",
    )


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _guess(data: bytes, file: str) -> tuple[bytes, str]:
    remedy = 'If letters look wrong, set the "encoding" option.'
    text = data.decode(errors="surrogateescape")
    strays = re.compile("[\udc80-\udcff]")
    bad = len(strays.findall(text))
    if len(re.findall("[^\0-\x7f]", text)) - bad >= 2 * bad:
        mended = strays.sub(lambda m: bytes([ord(m[0]) & 255]).decode("cp1252", "replace"), text)
        return mended.encode(), f"The text is UTF-8, with stray bytes read as cp1252. {remedy}"
    encoding = _code_page(data)
    return _recode(data, encoding, file), f"The text was read as {encoding}. {remedy}"


def _code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    # Digits say nothing of a language, and would drown the few words that do.
    fields = dict.fromkeys(re.split(rb"[,;\t\r\n\"]", data[: 2**22]))
    words = b" ".join(each for each in fields if not each.isascii())[:_SAMPLE]
    # Western text has its accents one or two at a time, which is too little for a detector.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", words):
        return "cp1252"
    best = from_bytes(words, cp_isolation=list(_CODE_PAGES)).best()
    return best.encoding if best else "cp1252"
