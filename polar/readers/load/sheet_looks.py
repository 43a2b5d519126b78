"""What a sheet shows that its values do not: percents, hidden columns, merges and bare formulas."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, fromstring, iterparse

from .limits import MOST_COLUMNS

Cell = tuple[int, int]
"""A row and a column, from 0."""

_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_BUILT_IN_PERCENTS = ("9", "10")
_ADDRESS = re.compile(r"([A-Z]+)(\d+)")
_TRUE = ("1", "true")


@dataclass
class Looks:
    percents: list[tuple[range, range]] = field(default_factory=list)
    """Rows and columns."""
    hidden: set[int] = field(default_factory=set)
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)
    uncalculated: dict[Cell, str] = field(default_factory=dict)


def looks_of(data: bytes) -> dict[str, Looks] | None:
    """By sheet; None for the binary formats, .xls and .xlsb."""
    if not data.startswith(b"PK"):
        return None
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" in archive.namelist():
            return dict(_excel(archive))
        if "content.xml" in archive.namelist():
            return dict(_open_document(archive.read("content.xml")))
    return None


def column_number(letters: str) -> int:
    """From 1, as 28 is for AB."""
    return int(sum((ord(letter) - 64) * 26**n for n, letter in enumerate(letters[::-1])))


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.items()}


def _excel(archive: zipfile.ZipFile) -> Iterator[tuple[str, Looks]]:
    book = fromstring(archive.read("xl/workbook.xml"))
    links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    parts = {it.get("Id"): posixpath.join("/xl", it.get("Target", ""))[1:] for it in links}
    # A program that writes formulas, but cannot work them out, asks for that on opening.
    stale = any(it.get("fullCalcOnLoad") in _TRUE for it in book.iterfind("{*}calcPr"))
    styles = _percent_styles(archive)
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        about = _attributes(sheet)
        if (part := parts.get(about.get("id"))) in archive.namelist():
            yield about["name"], _sheet(archive.read(part or ""), styles, stale=stale)


def _percent_styles(archive: zipfile.ZipFile) -> set[str]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    styles = fromstring(archive.read("xl/styles.xml"))
    percents = {*_BUILT_IN_PERCENTS} | {
        each.get("numFmtId")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
        if "%" in _LITERAL.sub("", each.get("formatCode", ""))
    }
    formats = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(n) for n, each in formats if each.get("numFmtId") in percents}


def _sheet(xml: bytes, percent_styles: set[str], *, stale: bool) -> Looks:
    looks, zeros, worked = Looks(), {}, False
    plain = not percent_styles and not re.search(rb"[<:]f[ >]", xml)
    row, column = 0, -1
    for event, element in iterparse(io.BytesIO(xml), ("start", "end")):
        name = _name(element)
        if event == "start":
            if name == "sheetData" and plain:
                break
            if name == "row":
                row, column = int(element.get("r", row + 1)), -1
        elif name == "col" and element.get("hidden") in _TRUE:
            first, last = (int(element.get(it, 0)) for it in ("min", "max"))
            looks.hidden.update(range(max(first - 1, 0), min(last, MOST_COLUMNS)))
        elif name == "row":
            element.clear()
        elif name == "c":
            address = _ADDRESS.fullmatch(element.get("r", ""))
            column = column_number(address[1]) - 1 if address else column + 1
            if element.get("s", "0") in percent_styles:
                looks.percents.append((range(row - 1, row), range(column, column + 1)))
            if (formula := element.findtext("{*}f")) is None:
                continue
            value = element.findtext("{*}v")
            if not value and element.get("t") not in ("str", "inlineStr"):
                looks.uncalculated[row - 1, column] = formula
            elif value == "0":
                zeros[row - 1, column] = formula
            else:
                worked = True
    if stale and not worked:
        looks.uncalculated |= zeros
    return looks


def _open_document(xml: bytes) -> Iterator[tuple[str, Looks]]:
    looks, row, column, defined = Looks(), 0, 0, 0
    rows = range(0)
    for event, element in iterparse(io.BytesIO(xml), ("start", "end")):
        name, about = _name(element), _attributes(element)
        times = int(about.get("number-columns-repeated", 1))
        if event == "start":
            if name == "table-row":
                rows, column = range(row, row + int(about.get("number-rows-repeated", 1))), 0
        elif name == "table":
            yield about.get("name", ""), looks
            looks, row, defined = Looks(), 0, 0
        elif name == "table-column":
            if about.get("visibility") == "collapse":
                looks.hidden.update(range(defined, min(defined + times, MOST_COLUMNS)))
            defined += times
        elif name == "table-row":
            row = rows.stop
            element.clear()
        elif name in ("table-cell", "covered-table-cell"):
            if about.get("value-type") == "percentage":
                looks.percents.append((rows, range(column, column + times)))
            if (span := int(about.get("number-rows-spanned", 1))) > 1:
                looks.merged.append(((row, column), (row + span - 1, column)))
            if "formula" in about and "value-type" not in about and not len(element):
                looks.uncalculated[row, column] = about["formula"].partition("=")[2]
            column += times
