"""The views, in the order of their tabs. The first opens by default."""

from ..page.view import View
from .compare import Compare
from .data import Data
from .decide import Decide
from .experiments import Experiments
from .explore import Explore
from .extremes import Extremes
from .uncertainty import Uncertainty

_TABS: list[type[View]] = [Explore, Uncertainty, Decide, Compare, Extremes, Experiments, Data]
VIEWS = {view.path: view for view in _TABS}
