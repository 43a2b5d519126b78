"""The groups that files' names spell out, as in nsga2_seed3.csv."""

import posixpath
import re
from collections import Counter
from collections.abc import Sequence

_MARKS = "-_ .=,"
_WORD = re.compile(rf"[{_MARKS}]*[^{_MARKS}]+")
"""With the marks before it."""
_JOINED = re.compile(r"[-=]|.\d")
"""A word that belongs to the one before, as in NSGA-II, pop_50 and rate0.5."""
_RUN = re.compile(
    rf"(?:(?<![^\W\d_])(?:random_?seed|seed|run|rep(?:eat|licate)?|trial)|(?-i:Seed|Run))"
    rf"[{_MARKS}]?\d+(?!\d)",
    re.IGNORECASE,
)
_YEAR = r"(?:19|20)\d\d"
_MONTH = r"(?:0[1-9]|1[0-2])"
_MONTH_NAME = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)"
)
_DAY = r"(?:0[1-9]|[12]\d|3[01])"
_TIME = r"(?:[-_ T]\d\d(?:[-_.:]\d\d[-_.:]|\d\d)?\d\d|[_ T]\d\d[-.:]\d\d)"
_DATES = (
    rf"{_YEAR}[-_.]?{_MONTH}[-_.]?{_DAY}{_TIME}?",
    rf"{_DAY}[-_.]{_DAY}[-_.]{_YEAR}{_TIME}?",
    rf"{_YEAR}[-_. ]?(?:{_MONTH}|q[1-4]|w\d\d|{_MONTH_NAME})",
    rf"(?:(?:\d\d?[-_. ]?)?{_MONTH_NAME}|q[1-4])[-_. ]?{_YEAR}",
)
_NUMBERS = r"(?<!\.)\d+\.\d+", r"[rs]?\d+"


def _words(*patterns: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^{_MARKS}])(?:{'|'.join(patterns)})(?![^{_MARKS}])", re.IGNORECASE)


_DATE, _NUMBER, _DATE_OR_NUMBER = _words(*_DATES), _words(*_NUMBERS), _words(*_DATES, *_NUMBERS)


def in_run_folders(paths: Sequence[str]) -> bool:
    """Whether each file lies in a folder such as seed3."""
    return all(_RUN.fullmatch(posixpath.basename(posixpath.dirname(path))) for path in paths)


def series(stems: Sequence[str]) -> list[str] | None:
    """Each file's name less its run's number and the words in all, if that leaves a few groups.

    >>> series(["zdt_nsga2_seed1", "zdt_nsga2_seed2", "zdt_moead_seed1", "zdt_moead_seed2"])
    ['nsga2', 'nsga2', 'moead', 'moead']
    >>> series(["nsga2", "nsga3", "spea2", "spea3"]), series(["run_1", "run_2", "run_3", "run_4"])
    (None, None)
    """
    # Where 2000_01 stands beside 1000_01 or 2000_13, it is no date.
    dated = all(_DATE.search(stem) for stem in stems if re.search(r"\d{4}", stem))
    if dated and len({*(undated := _all_without(_DATE, stems))}) == len({*stems}):
        stems = undated  # The dates only say when each run was saved.
    if any(map(_RUN.search, stems)):
        readings = [[_without(_RUN, stem, 0) for stem in stems], _all_without(_RUN, stems)]
    else:
        readings = _unnumbered(stems, _DATE_OR_NUMBER if dated else _NUMBER)
    return next(filter(_are_groups, map(_trimmed, readings)), None)


def series_in_run_folders(stems: Sequence[str], above: Sequence[str]) -> list[str] | None:
    """The same for files such as seed3/nsga2, which the folders `above` the runs' may part too.

    >>> series_in_run_folders(["a", "b"] * 4, ["zdt"] * 4 + ["wfg"] * 4)[3:5]
    ['zdt / b', 'wfg / a']
    """
    names = _trimmed(_all_without(_RUN, _all_without(_DATE, stems)))
    both = [f"{folder} / {name}" for folder, name in zip(above, names, strict=True)]
    if not _are_groups(names):
        return None
    return next(list(each) for each in (names, above, both) if len({*each}) == len({*both}))


def _unnumbered(stems: Sequence[str], number: re.Pattern[str]) -> list[list[str]]:
    """The names less the number that most likely counts the runs; or no reading at all."""
    # Where only numbers differ, nothing says which counts the runs. One odd name changes nothing.
    if sum(size > 1 for size in Counter(_all_without(number, stems)).values()) < 2:
        return []
    found = [number.findall(stem)[::-1] for stem in stems]

    def reading(place: int) -> tuple[bool, int, list[str]]:
        names = [_without(number, stem, place) for stem in stems]
        texts = {each[place].lstrip("rsRS") for each in found if len(each) > place}
        return not _counts(texts), len({*names}), names

    readings = map(reading, range(min(max(map(len, found)), 4)))
    return [names for *_, names in sorted(readings, key=lambda each: each[:2])[:1]]


def _counts(texts: set[str]) -> bool:
    """Whether these go 1, 2, 3 with few gaps, as runs do and settings such as 50, 100 do not."""
    values = [int(text) for text in texts if text.isdecimal()]
    return len(values) > 1 and max(values) - min(values) < 2 * len(values)


def _are_groups(names: Sequence[str]) -> bool:
    sizes = Counter(names)
    several = sum(size > 1 for size in sizes.values())
    return several > 1 and 2 * several > len(sizes) and "" not in sizes


def _without(pattern: re.Pattern[str], stem: str, place: int) -> str:
    """Less one match, counted from the end."""
    for match in [*pattern.finditer(stem)][::-1][place : place + 1]:
        return (stem[: match.start()].rstrip(_MARKS) + stem[match.end() :]).strip(_MARKS)
    return stem


def _all_without(pattern: re.Pattern[str], stems: Sequence[str]) -> list[str]:
    """Each less every match."""

    def bare(stem: str) -> str:
        for _ in pattern.findall(stem):
            stem = _without(pattern, stem, 0)
        return stem

    return list(map(bare, stems))


def _trimmed(names: Sequence[str]) -> list[str]:
    """Less the first and last words that all share."""
    words = {name: _WORD.findall(name) for name in names}
    for end in (0, -1):
        while all(len(each) > 1 for each in words.values()):
            shared = {each[end].lstrip(_MARKS) for each in words.values()}
            if len(shared) > 1 or any(_JOINED.match(each[end or 1]) for each in words.values()):
                break
            for each in words.values():
                del each[end]
    return ["".join(words[name]).strip(_MARKS) for name in names]
