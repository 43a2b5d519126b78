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
_NUMBER = re.compile(rf"(?<![^{_MARKS}])[rs]?\d+(?![^{_MARKS}])")


def in_run_folders(paths: Sequence[str]) -> bool:
    """Whether each file lies in a folder such as seed3."""
    return all(_RUN.fullmatch(posixpath.basename(posixpath.dirname(path))) for path in paths)


def series(stems: Sequence[str], *, numbered: bool = True) -> list[str] | None:
    """Each file's name less its run's number and the words in all, if that leaves a few groups.

    Names that are not `numbered` have their run's number elsewhere.

    >>> series(["zdt_nsga2_seed1", "zdt_nsga2_seed2", "zdt_moead_seed1", "zdt_moead_seed2"])
    ['nsga2', 'nsga2', 'moead', 'moead']
    >>> series(["nsga2", "nsga3", "spea2", "spea3"]), series(["run_1", "run_2", "run_3", "run_4"])
    (None, None)
    """
    if not numbered:
        readings = [_trimmed(stems)]
    elif any(map(_RUN.search, stems)):
        readings = [_trimmed([_without(_RUN, stem, 0) for stem in stems])]
    else:
        places = range(min(max(len(_NUMBER.findall(stem)) for stem in stems), 4))
        readings = [_trimmed([_without(_NUMBER, stem, n) for stem in stems]) for n in places]
        # Where only numbers differ, they may be dates, and nothing says which counts the runs.
        readings = readings if len({_NUMBER.sub("", stem) for stem in stems}) > 1 else []
    fewest = min(readings, key=lambda labels: len({*labels}), default=[])
    sizes = Counter(fewest)
    several = sum(size > 1 for size in sizes.values())
    return fewest if several > 1 and 2 * several > len(sizes) and "" not in sizes else None


def _without(pattern: re.Pattern[str], stem: str, place: int) -> str:
    """Less one match, counted from the end."""
    for match in [*pattern.finditer(stem)][::-1][place : place + 1]:
        return (stem[: match.start()].rstrip(_MARKS) + stem[match.end() :]).strip(_MARKS)
    return stem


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
