"""Numbers and counts as people read them, for the commands and the page alike."""

import math

NOISE = 1e-12
"""The share of an axis that may be rounding error."""


def number(value: float, span: float = 0.0, *, lean: int = 0, exact: bool = False) -> str:
    """`value` to four significant figures, with thousands separators.

    `span` is the width of the axis that the value lies on. It adds figures where four could
    not tell neighbours apart, and turns rounding error around zero into 0 unless the value is
    `exact`. A `lean` of 1 rounds up and one of -1 down, so that a stated limit stays true.

    >>> number(700553.2), number(8.37694), number(0.5), number(3.2e-9)
    ('700,600', '8.377', '0.5', '3.2e-9')
    >>> number(1000000.257, span=1), number(-1e-17, span=1)
    ('1,000,000.26', '0')
    >>> number(10.281, lean=1), number(553368, lean=-1), number(8 + 1e-15, lean=1)
    ('10.29', '553,300', '8')
    """
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "∞" if value > 0 else "-∞"
    if not value or (not exact and abs(value) <= span * NOISE):
        return "0"
    size = math.floor(math.log10(abs(value)))
    last = size - 3
    if span > 0:
        last = max(min(last, math.floor(math.log10(span)) - 2), size - 14)
    value += lean * 0.4999999 * 10.0**last
    if -4 <= size < 9 or last <= 0 < size:
        text = f"{round(value, -last):,.{max(-last, 0)}f}"
        return text.rstrip("0").rstrip(".") if "." in text else text
    digits, exponent = f"{value:.{size - last}e}".split("e")
    return f"{digits.rstrip('0').rstrip('.')}e{int(exponent)}"


def written(limit: float) -> str:
    """A limit with every figure that it has, so that typing it back gives the same chances.

    >>> written(553300.0), written(10.285), written(3e-12), written(float("nan"))
    ('553,300', '10.285', '3e-12', 'any')
    """
    return "any" if math.isnan(limit) else f"{float(limit) + 0.0:,}".removesuffix(".0")


def percent(share: float) -> str:
    """A share as a percentage that is 0% or 100% only when it truly is.

    >>> percent(0.9), percent(0.025), percent(0.99999)
    ('90%', '2.5%', '>99.9%')
    """
    if 0 < share < 0.001:
        return "<0.1%"
    if 0.999 < share < 1:
        return ">99.9%"
    return f"{round(share * 100, 1):g}%"


def plural(noun: str) -> str:
    """The plural of a regular English noun.

    >>> plural("day"), plural("study"), plural("batch")
    ('days', 'studies', 'batches')
    """
    if noun.endswith("y") and noun[-2:-1] not in "aeiou":
        return noun[:-1] + "ies"
    return noun + ("es" if noun.endswith(("s", "x", "ch", "sh")) else "s")


def count(amount: int, noun: str) -> str:
    """So many of a thing.

    >>> count(1, "run"), count(2914, "point")
    ('1 run', '2,914 points')
    """
    return f"{amount:,} {noun if amount == 1 else plural(noun)}"
