"""The errors that the store raises."""

from polar.packing.errors import Damaged, StoreError

__all__ = ["Absent", "Damaged", "StoreError"]


class Absent(StoreError):
    """No data set has this key."""

    def __init__(self) -> None:
        super().__init__(
            "The data set in this link is not on this server. It may have been deleted."
        )
