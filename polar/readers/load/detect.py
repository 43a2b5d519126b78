"""Which parser a file needs, told from its first bytes wherever it can be."""

import re

from ..errors import ReadError
from ..options import Options
from ..table import Table
from .arrays import read_npy, read_npz
from .dataframes import read_parquet
from .files import File
from .json_files import is_json, read_json
from .limits import Budget
from .matlab import read_mat
from .text.delimiters import split
from .text.encoding import as_utf8, plain_lines
from .text.fast_csv import read_regular
from .text.grid import SPACES
from .text.to_table import tabulate
from .tools.coco import HEADING, read_coco
from .tools.moea import is_moea, read_moea
from .tools.optuna_studies import read_storage

_PICKLED = (
    "is a Python pickle, which can run code when opened, so Polar never opens one. Load it "
    'yourself, and save the numbers with numpy.save("results.npy", values); for a tensor, '
    "values is tensor.detach().cpu().numpy()."
)
_SESSION = (
    "is a saved Polar session, not a table of results. Describe it with polar info, make its "
    "report with polar report, or import it in the dashboard."
)
_PICTURE = "is a picture or a PDF, which holds no table to read. Save the numbers as CSV."
_REFUSED = (
    (r"\.(pkl|pickle|pt|pth|joblib)$", rb"\x80[\x02-\x05]", _PICKLED),
    (r"\.(h5|hdf5|nc)$", rb"\x89HDF", "is an HDF5 file. Save its table as CSV, or array as .npy."),
    (r"\.(tar|tgz|7z|rar)$", rb"7z\xbc|Rar!\x1a", "is no whole zip or tar archive. Unpack it."),
    (r"\.(png|jpe?g|gif|pdf)$", rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|%PDF-", _PICTURE),
    (r"\.(html?|xml)$", rb"(?i)\s*<(!doctype|html|\?xml)", "is a web page or XML. Save it as CSV."),
)


def parse_file(file: File, data: bytes, options: Options, budget: Budget) -> list[Table]:
    """The tables in a file that is not an archive."""
    name = file.name
    if data.startswith(b"SQLite format 3\0"):
        return read_storage(file, data, budget, journal=False)
    if data.startswith(b'{"op_code"'):
        return read_storage(file, data, budget, journal=True)
    if re.match(rb"MATLAB \d", data):
        return read_mat(data, name, budget)
    if data.startswith(b"PK\x03\x04") and b"session.json" in data[:64]:
        raise ReadError(f"{name} {_SESSION}", kind="format")
    for ending, start, reason in _REFUSED:
        if re.search(ending, name, re.IGNORECASE) or re.match(start, data[:512]):
            raise ReadError(f"{name} {reason}", kind="format")
    if data.startswith(b"\x93NUMPY"):
        return [read_npy(data, name, budget)]
    if data.startswith(b"PAR1") and b"\0" in data[:512]:
        return [read_parquet(data, name, options.decimal, budget)]
    if data.startswith(b"PK\x05\x06") or (data.startswith(b"PK\x03\x04") and b".npy" in data[:512]):
        return read_npz(data, name, budget)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from .excel import read_workbook

        return read_workbook(data, name, options, budget)
    if re.search(r"\.(xls[xmb]|ods|mat|np[yz]|parquet|db|sqlite3?)$", name.lower()) and not data:
        raise ReadError(
            f"{name} is empty, so it was not saved in full. Save it again.", kind="empty"
        )
    text, notes = as_utf8(data, name, options.encoding)
    if is_json(name, text):
        return read_json(text, name, budget)
    return [table.noting(*notes) for table in _parse_text(name, text, options, budget)]


def _parse_text(file: str, text: bytes, options: Options, budget: Budget) -> list[Table]:
    if not text.startswith(b"% ") and (table := read_regular(text, file, options, budget)):
        return [table]
    text = plain_lines(text)
    if coco := HEADING.search(text[:1024]):
        return [read_coco(text, int(coco[1]), file, options, budget)]
    grid = split(text, file, budget)
    budget.report(0.5)
    if is_moea(grid, file):
        # The commas within a permutation can pass for separators.
        spaced = grid if grid.separator == SPACES else split(text, file, budget, SPACES)
        return read_moea(spaced, file, options)
    return [tabulate(grid, file, options)]
