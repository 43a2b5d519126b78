"""What the user says about the data, in one form for Python, the commands and the page."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from .errors import ReadError


class Role(StrEnum):
    """What a column is for."""

    OBJECTIVE = "objective"
    SAMPLE = "sample"
    DESIGN = "design"
    INPUT = "input"
    FACTOR = "factor"
    GROUP = "group"
    INSTANCE = "instance"
    CONSTRAINT = "constraint"
    TIME = "time"
    IGNORED = "ignored"


ROLE_OPTIONS = {
    Role.OBJECTIVE: "objectives",
    Role.SAMPLE: "sample",
    Role.DESIGN: "design",
    Role.INPUT: "inputs",
    Role.FACTOR: "factors",
    Role.GROUP: "group",
    Role.INSTANCE: "instance",
    Role.CONSTRAINT: "constraints",
    Role.TIME: "time",
    Role.IGNORED: "ignore",
}
REDUCTIONS = {"max": "highest", "min": "lowest", "mean": "mean", "last": "last"}
CHOICES = {"reduce": (*REDUCTIONS,), "decimal": (".", ","), "date_order": ("dmy", "mdy")}
ALL_OR_SOME = ("maximise", "minimise", "log", "sheet")


@dataclass(frozen=True)
class Options:
    """The keywords of `read`. None asks for a guess, and an empty tuple for no such column.

    `Options(**json.loads(json.dumps(dataclasses.asdict(options))))` equals `options`.
    """

    objectives: tuple[str, ...] | None = None
    maximise: tuple[str, ...] | bool = ()
    minimise: tuple[str, ...] | bool = ()
    log: tuple[str, ...] | bool = ()
    units: Mapping[str, str] = field(default_factory=dict)
    names: tuple[str, ...] | None = None
    sample: tuple[str, ...] | None = None
    design: tuple[str, ...] | None = None
    group: tuple[str, ...] | None = None
    inputs: tuple[str, ...] | None = None
    constraints: tuple[str, ...] | None = None
    ignore: tuple[str, ...] = ()
    time: tuple[str, ...] | None = None
    reduce: str | None = None
    sheet: tuple[str, ...] | bool = ()
    study: tuple[str, ...] = ()
    header: int | None = None
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    factors: tuple[str, ...] | None = None
    instance: tuple[str, ...] | None = None

    def __post_init__(self) -> None:
        for option in (*ROLE_OPTIONS.values(), *ALL_OR_SOME, "names", "study"):
            value = getattr(self, option)
            if value is None:
                value = getattr(Options, option)
            elif not (value is True and option in ALL_OR_SOME):
                value = _as_names(value, option)
            object.__setattr__(self, option, value)
        units = self.units or {}
        if not isinstance(units, Mapping):
            raise ReadError(
                f'"units" must map names to units, such as {{"mass": "kg"}}, not {units!r}.',
                "units",
            )
        object.__setattr__(self, "units", {str(name): str(units[name]) for name in units})
        for option, choices in CHOICES.items():
            if (value := getattr(self, option)) not in (None, *choices):
                allowed = " or ".join(f'"{each}"' for each in choices)
                raise ReadError(f'"{option}" must be {allowed}, not {value!r}.', option, choices)
        if self.header is not None and not (isinstance(self.header, int) and self.header >= 0):
            raise ReadError(
                '"header" must be the number of the line that names the columns, or 0 for none, '
                f"not {self.header!r}.",
                "header",
            )
        if self.time and len(self.time) > 1:
            raise ReadError('"time" must name one column, which holds the dates.', "time")

    def columns(self, role: Role) -> tuple[str, ...] | None:
        """The columns that are given this role."""
        names: tuple[str, ...] | None = getattr(self, ROLE_OPTIONS[role])
        return names


def _as_names(value: object, option: str) -> tuple[str, ...]:
    if value is False or (isinstance(value, str) and not value):
        return ()
    if isinstance(value, str):
        return (value,)
    if not isinstance(value, Iterable) or isinstance(value, Mapping):
        raise ReadError(f'"{option}" must be a name or a list of names, not {value!r}.', option)
    return tuple(map(str, value))
