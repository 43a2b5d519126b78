"""The one error that the store raises."""

from polar import InputError


class StoreError(InputError):
    """The store could not do what was asked. The message holds no secret, so it can be shown."""


class Absent(StoreError):
    """No data set has this key."""

    def __init__(self) -> None:
        super().__init__(
            "The data set in this link is not on this server. It may have been deleted."
        )


class Damaged(StoreError):
    """What was read is not what was written."""

    def __init__(self) -> None:
        super().__init__("This data set is damaged in the database. Upload its files again.")
