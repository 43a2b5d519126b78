"""What every view is."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar, TypeVar

from dash import Dash
from dash.development.base_component import Component

from ..figures.plot import Plot, Table
from ..figures.style import Figure
from ..services.container import Services
from ..services.jobs import Unfinished
from .context import Context

_Value = TypeVar("_Value")


class View(ABC):
    """One page, made anew for each request.

    Dash calls `layout` when the page opens. The other methods fill it, through `scene.py`,
    whenever the state changes. A drag calls only `texts` and each plot's `moving`, so those
    must be quick. Whatever may take seconds goes through `later`.
    """

    path: ClassVar[str]
    title: ClassVar[str]
    purpose: ClassVar[str]
    """The hint on its tab."""
    draws_front: ClassVar[bool] = True
    """If False, the view has no rail, and only its `layout` is used."""
    sliders_do: ClassVar[str] = ""
    """What the priorities do, if they do not steer the view."""
    steps_ahead: ClassVar[int] = Context.steps
    """The steps along a streamed curve. Fewer suit only a view that caches no curve."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.dragging = False
        """Whether only what follows a drag is wanted."""
        self.waiting: dict[str, str] = {}
        """What `later` did not have, in the user's words, by job."""

    @property
    def complete(self) -> bool:
        """Whether the scene lacks nothing, and so may be cached."""
        return not self.waiting

    def later(
        self,
        what: str,
        compute: Callable[[], _Value],
        size: Callable[[_Value], int],
        *,
        key: object = None,
    ) -> _Value | None:
        """Slow work on the front on show: its result, or None until that is ready.

        It is done once, as a job. Meanwhile the page says "Working out `what`", with whatever
        `compute` tells `polar.base.progress`, and afterwards it asks for the scene again. `key`
        holds whatever else the result depends on, and `size` gives its bytes. An `InputError`
        from `compute` is raised here. So that a worker can take the job, neither function may
        refer to the view or its context.
        """
        return self.job(what, [self.context.front_key, what, key], compute, size)

    def job(
        self,
        what: str,
        key: object,
        compute: Callable[[], _Value],
        size: Callable[[_Value], int],
        *,
        start: bool = True,
    ) -> _Value | None:
        """Like `later`, for work that depends on `key` alone. Without `start`, it only looks."""
        jobs = self.context.services.jobs
        found = jobs.result(key, compute, size, start=start and not self.dragging)
        if not isinstance(found, Unfinished):
            return found
        if start:
            self.waiting[found.job] = what
        return None

    @classmethod  # noqa: B027 - most views have nothing to register.
    def register(cls, app: Dash, services: Services) -> None:
        """Add the view's own callbacks and routes."""

    @abstractmethod
    def layout(self) -> list[Component]:
        """The page's main part."""

    def plots(self) -> dict[str, Plot]:
        """The plot for each `controls.plot_card` that is on show."""
        return {}

    def figures(self) -> dict[str, Figure]:
        """Those plots, whole."""
        return {name: plot.figure() for name, plot in self.plots().items()}

    def texts(self) -> dict[str, str]:
        """The text for each `controls.text`."""
        return {}

    def parts(self) -> dict[str, list[Component]]:
        """The content of each `controls.part`."""
        return {}

    def controls(self) -> dict[str, object]:
        """What each of the view's controls shows, by key. The default is the state's own text."""
        return {}

    def shown(self) -> list[str]:
        """The names of the `controls.optional` parts that are there."""
        return []

    def revision(self) -> object:
        """A plain value that changes with the scene, where the data and the state do not."""
        return 0

    def table(self, name: str) -> Table | None:
        """What the CSV download of this name holds."""
        plot = self.plots().get(name)
        return plot.table() if plot else None
