"""The errors of keeping data, and of getting it back."""

from ...base.checks import InputError


class StoreError(InputError):
    """The store could not do what was asked. The message holds no secret, so it can be shown."""


class Damaged(StoreError):
    """What was read is not what was written."""

    def __init__(self) -> None:
        super().__init__("This data set is damaged in the database. Upload its files again.")
