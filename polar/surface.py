"""One front: a length along each of some directions."""

from functools import cached_property

from .arrays import Floats, Mask, frozen
from .frame import Frame


class Surface:
    """A front in polar form. `Section.mean`, `quantile` and `attained` make them.

    Attributes:
        directions: (K, M) unit vectors, in the frame.
        lengths: (K,) the distance from the reference along each, in the frame.
    """

    def __init__(self, frame: Frame, directions: Floats, lengths: Floats) -> None:
        self._frame = frame
        self.directions = frozen(directions)
        self.lengths = frozen(lengths)

    def __repr__(self) -> str:
        return f"<Surface: {len(self.lengths):,} × ({', '.join(self._frame.names)})>"

    @cached_property
    def points(self) -> Floats:
        """(K, M) the front's points in the user's units; the reference where not `reached`."""
        return frozen(self._frame.outward(self.lengths[:, None] * self.directions))

    @property
    def reached(self) -> Mask:
        """(K,) False where the length is 0: nothing beats the reference there."""
        return self.lengths > 0
