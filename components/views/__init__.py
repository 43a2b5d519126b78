"""The views, in the order of their tabs. The first opens by default."""

from .explore import Explore
from .view import View

VIEWS: dict[str, type[View]] = {view.path: view for view in [Explore]}
