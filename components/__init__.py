"""The dashboard. `dashboard` and `plot` are public; the modules behind them are not."""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["dashboard", "plot"]

if TYPE_CHECKING:
    from .notebook import dashboard
    from .notebook_plots import plot
else:

    def __getattr__(name: str) -> object:
        """Dash takes a while to load, and the commands import this package before they need it."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = {"dashboard": ".notebook", "plot": ".notebook_plots"}[name]
        return getattr(import_module(module, __name__), name)

    def __dir__() -> list[str]:
        return __all__
