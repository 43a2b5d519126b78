"""What the names of columns usually mean. Each pattern is matched against a name's `key`."""

import re

from .cells import key


def _names(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?:{words})(?:[_.-]?(?:id|idx|index|no\.?|nr|num|number|name|label|#))?")


SAMPLE = _names(
    "run|(?:random_?)?seed|scenario|sample|rep|replicate|replication|repeat|repetition"
    "|reali[sz]ation|draw|sow|study"
)
REPEATED_SAMPLE = _names("trial|set|fold|experiment|simulation|week|month|year")
"""These name a sample only where a value has several rows."""
NOUNS = re.compile(
    "run|scenario|replicate|draw|study|trial|fold|experiment|simulation|day|week|month|year"
)
"""The names of sample columns that read well in "30 runs"."""
DAY = _names("day")
MONTH = _names("month")
YEAR = _names("year")
GROUP = _names(
    "algorithm|algo|alg|method|optimi[sz]er|solver|sampler|group|variant|treatment|problem"
    "|instance|site|station|approach|technique"
)
INSTANCE = _names("problem|instance|benchmark|data_?set|task|test_?(?:problem|function|case)")
"""These name the instance only beside a group."""
SCENARIO = _names("scenario|sow")
DESIGN = _names(
    "design|candidate|alternative|option|policy|portfolio|name|model|config|configuration"
)
INDEX = re.compile(
    r"unnamed:_\d+(?:_level_\d+)?|_*index(?:_level_\d+__)?|#|id|idx|no\.?|nr\.?|number|row"
    r"|.+_id|(?:solution|point|row|eval|trial)_?(?:id|index|no|number)?"
)
COUNTER = _names(
    "generation|gen|iteration|iter|epoch|step|nfe|n_gen|n_eval|rank|timestamp|hour"
    "|(?:is_?)?(?:pareto(?:_?optimal)?|(?:non[_-]?)?dominated)"
)
AMOUNT = re.compile(r"(?:n|num|no\.?|number)_.+|.+_count")
DATE = re.compile(r"(?:.+_)?(?:date|datum|fecha)(?:_.+)?|datetime|date.time|timestamp|time|day")
OBJECTIVE = re.compile(r"(?:f|y|obj|objective)_?\d+")
INPUT = re.compile(r"(?:x|var|variable|dv|lever)_?\d+|(?:params?|input|lever)_.+")
CONSTRAINT = re.compile(r"g_?\d+|cv|(?:constraints?|constr)(?:_?\d+|[_:].+)?")
EQUALITY = re.compile(r"constr_?\d+")
"""The MOEA Framework's and Borg's name for a constraint that is met at 0 alone."""
FEASIBLE = re.compile(r"(?:is_?)?(?:feasible|valid)|feasibility|success")
INFEASIBLE = re.compile(r"(?:is_?)?(?:infeasible|invalid|violated|failed)")
STATE = re.compile(r"(?:(?:trial|run)_)?(?:state|status)")
NOT_A_KEY = re.compile(rf"{DATE.pattern}|remarks?|comments?|notes?|description|units?|design.*")
LABELS = (SAMPLE, REPEATED_SAMPLE, DAY, GROUP, DESIGN, COUNTER, STATE)
"""Whole numbers under these names are labels, and are never guessed to be objectives."""


def means(pattern: re.Pattern[str], name: str) -> bool:
    """Whether a column's name is one of those in `pattern`."""
    return pattern.fullmatch(key(name)) is not None
