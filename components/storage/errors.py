"""The errors that the store raises."""

from polar.data.packing.errors import Damaged, StoreError

__all__ = ["Absent", "Damaged", "StoreError"]


class Absent(StoreError):
    """No data set or session has this key."""

    def __init__(self, *, session: bool = False) -> None:
        what, other = ("session", ", or its links withdrawn") if session else ("data set", "")
        super().__init__(
            f"The {what} in this link is not on this server. It may have been deleted{other}."
        )
