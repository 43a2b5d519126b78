"""What the text of one cell says: a number, a unit, a name, or nothing."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

MISSING = frozenset(
    {"", "-", "--", "---", "–", "—", ".", "?", "na", "n/a", "n.a.", "n.a", "nan", "-nan", "+nan"}
    | {"<na>", "nat", "null", "none", "nil", "nd", "n.d.", "no data", "nodata", "missing", "\\n"}
    | {"#n/a", "#na", "#div/0!", "#value!", "#ref!", "#name?", "#num!", "#null!", "#nv"}
    | {"nan(ind)", "-nan(ind)", "1.#qnan", "-1.#ind"}
)
AMBIGUOUS = r"^[+-]?[1-9]\d{0,2}[.,]\d{3}$"
"""A number whose one mark may start the decimals, or part the thousands."""

_BASE = (
    r"(?:[pnµμumcdkMGT]?(?:m|g|s|W|Wh|J|N|Pa|V|A|Hz|B|[lL]|t|bar|mol)|[kMG]?[$€£¥₹]|%|°[CF]?|K"
    r"|h|hr|min|sec|d|yr|lb|ft|in|mi|kn|mph|psi|dB|pp[mb]|rpm|deg|rad|USD|EUR|GBP"
    r"|(?:second|minute|hour|day|year|tonne|ton)s?)(?:\^?-?[23²³]|-1)?"
)
_UNIT = re.compile(rf"{_BASE}(?:[/·* ]?{_BASE}){{0,2}}")
_BRACKETED = re.compile(r"(.*?)( ?)(?:\(([^()]*)\)|\[([^\[\]]*)\])")
CURRENCY = (
    r"(?:(?:US|AU|CA|NZ|HK|NT|MX|[RACS])?\$|[€£¥₹₩₽₺₪฿₫₦₱]|kr\.?|zł|Kč|Rs\.?|Rp|RM|RMB|Fr\.|USD|EUR"
    r"|GBP|JPY|CNY|CHF|CAD|AUD|NZD|SEK|NOK|DKK|ISK|PLN|CZK|HUF|RON|TRY|RUB|UAH|INR|PKR|BDT|KRW|SGD"
    r"|HKD|TWD|THB|IDR|MYR|PHP|VND|BRL|MXN|ARS|CLP|COP|PEN|ZAR|NGN|KES|EGP|MAD|ILS|AED|SAR|QAR)"
)
TOLERANCE = r"±|\+/?-|\\pm|\d[.,]\d+ ?\(\d*[.,]?\d+\)"
"""What shows that a cell has a tolerance: 61.3 ± 0.3, or 61.3 (0.3)."""
_TOLERATED = re.compile(
    r"(?P<open>\()?(?P<value>.*?\d\D*?) ?(?:±|\+/?-|\\pm) ?[.,]?\d[\d.,]*(?:[eE][+-]?\d+)?"
    r"(?(open)\))(?P<unit>.*)|(?P<short>[+-]?\d+[.,]\d+) ?\(\d*[.,]?\d+\)"
)
_ACCOUNTED = re.compile(
    rf"(?P<before>{CURRENCY}) *(?:(?P<nil>-)|\((?P<owed>[\d.,' ]+)\))"
    rf"|\((?P<debt>[\d.,' ]+?) ?(?P<inside>{CURRENCY}|%)\)|- +(?P<after>{CURRENCY})"
)
_NUMERAL = re.compile(
    rf"(?P<open>\()?(?P<sign>[+-])?(?:(?P<currency>{CURRENCY}) *(?P<late>-)?)?"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?[.,]?)(?:[eEdD](?P<power>[+-]?\d+))?"
    r"(?(open)\)|(?P<minus>-)?)(?:(?P<gap> )?(?P<unit>[^\d\s.,:;/_+-]\S*))?",
    re.ASCII,
)
_CONVENTIONS = [
    re.compile(
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?P<gap>[{group}' ])(?:\d{{3}}(?P=gap)|\d\d(?P=gap))*"
        rf"\d{{3}})(?:[{mark}](?P<part>\d*))?"
    )
    for mark, group in (".,", ",.")
]
_ENDINGS = r"(?:\.|imi[sz](?:ed?|er|ar|zare)|imum|imal|imieren|imaliseren)?"
_DIRECTION = re.compile(
    rf"(?P<up>max{_ENDINGS}|[↑⬆]|(?:higher|larger|more)(?: is)? better|最大化)"
    rf"|min{_ENDINGS}|[↓⬇]|(?:lower|smaller|less)(?: is)? better|最小化"
)
_PLAIN_SIGNS = {
    **{code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)},  # Full-width letters and digits.
    **dict.fromkeys([0xA0, 0x2007, 0x2009, 0x202F, 0x3000], ord(" ")),
    **dict.fromkeys([0x2012, 0x2013, 0x2212], ord("-")),
    **dict.fromkeys([0x2018, 0x2019], ord("'")),
    **dict.fromkeys([0x201C, 0x201D], ord('"')),
}


class Numeral(NamedTuple):
    """A number as read with a decimal point and with a decimal comma; NaN where it cannot be."""

    point: float
    comma: float
    unit: str = ""


@lru_cache(maxsize=4096)
def numeral(cell: str) -> Numeral | None:
    """The number in a cell, however it is spelled.

    >>> numeral("1,234"), numeral("(1 234,5) kg"), numeral("1_0")
    (Numeral(point=1234.0, comma=1.234, unit=''), Numeral(point=nan, comma=-1234.5, unit='kg'),
     None)
    """
    text = cell if cell.isascii() else cell.translate(_PLAIN_SIGNS)
    if text.lstrip("+-").lower() in ("inf", "infinity", "∞", "1.#inf"):
        infinity = -math.inf if text[0] == "-" else math.inf
        return Numeral(infinity, infinity)
    if len(text) > 200:
        return None
    found = _NUMERAL.fullmatch(text)
    if not found or found["unit"]:
        found = _NUMERAL.fullmatch(_bare(text))
    if not found or (found["unit"] and not found["gap"] and not _is_unit(found["unit"])):
        return None
    sign = "-" if found["sign"] == "-" or found["open"] or found["late"] or found["minus"] else ""
    point, comma = (
        float(f"{sign}0{re.sub('[^0-9]', '', it['whole'])}.{it['part'] or 0}e{found['power'] or 0}")
        if (it := convention.fullmatch(found["digits"]))
        else math.nan
        for convention in _CONVENTIONS
    )
    if math.isnan(point) and math.isnan(comma):
        return None
    return Numeral(point, comma, (found["currency"] or "") + (found["unit"] or ""))


def _is_unit(text: str) -> bool:
    return bool(_UNIT.fullmatch(text) or re.fullmatch(f"{CURRENCY}|[円元원]", text))


def _bare(text: str) -> str:
    """A number without its tolerance, or with an accountant's sign made plain.

    >>> _bare("(61.3 ± 0.3) kg"), _bare("61.3 kg ± 2%"), _bare("$ (9.50)"), _bare("$ -")
    ('61.3 kg', '61.3 kg', '-9.50 $', '0 $')
    """
    if found := _ACCOUNTED.fullmatch(text):
        owed = found["owed"] or found["debt"]
        unit = found["before"] or found["inside"] or found["after"]
        return f"{'-' + owed.strip() if owed else '0'} {unit}"
    if found := _TOLERATED.fullmatch(text[1:-1] if text[:1] == text[-1:] == "$" else text):
        value = found["value"] or found["short"]
        return value + (found["unit"] or "") if value[-1].isdigit() else value
    return text


def is_word(cell: str) -> bool:
    """Whether a cell holds something that is neither a number nor a sign of a missing one."""
    return cell.lower() not in MISSING and numeral(cell) is None


def tidy(text: str) -> str:
    """`text` with composed accents and single spaces, so that labels that look alike match."""
    return " ".join(unicodedata.normalize("NFC", text).split())


def gist(label: str) -> str:
    """What is left of a label without the ways in which people type it.

    >>> gist("Müller’s."), gist("MÜLLER'S")
    ("müller's", "müller's")
    """
    return (label if label.isascii() else label.translate(_PLAIN_SIGNS)).lower().rstrip(".")


def key(name: str) -> str:
    """A form of a name that letter case and spacing do not change.

    >>> key("Run ID"), key(" run_id")
    ('run_id', 'run_id')
    """
    return "_".join(unicodedata.normalize("NFKC", name).casefold().split())


def split_unit(title: str) -> tuple[str, str]:
    """The name and the unit in a column's title.

    >>> split_unit("cost ($)"), split_unit("mass[kg]"), split_unit("log(cost)"), split_unit("x[0]")
    (('cost', '$'), ('mass', 'kg'), ('log(cost)', ''), ('x[0]', ''))
    """
    found = _BRACKETED.fullmatch(title.replace("\uff08", " (").replace("\uff09", ")"))
    found = found or _BRACKETED.fullmatch(title.replace("\uff3b", " [").replace("\uff3d", "]"))
    if not found or not found[1]:
        return title, ""
    unit = (found[3] or found[4] or "").strip()
    if unit.isdigit() or not (found[2] or found[4] or _UNIT.fullmatch(unit)):
        return title, ""
    return found[1].strip(), "" if unit == "-" else unit


def as_direction(cell: str) -> bool | None:
    """Whether a cell of a row of directions says to maximise, or None if it says neither."""
    found = _DIRECTION.fullmatch(cell.lower().strip("()[]"))
    return bool(found["up"]) if found else None


def as_unit(cell: str) -> str | None:
    """The unit in a cell of a row of units: "" for none, and None if it is no unit at all."""
    found = _BRACKETED.fullmatch(cell)
    if found and not found[1]:
        cell = found[3] or found[4] or ""
    elif cell not in ("", "-") and not _UNIT.fullmatch(cell):
        return None
    return "" if cell == "-" else cell
