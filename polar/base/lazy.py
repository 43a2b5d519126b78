"""`functools.cached_property` as it is from Python 3.12 on: without a lock.

On 3.11 one lock serves every instance of a class, so a slow value for one user's data would hold
up the same property of everyone else's. Without it, two threads may both compute one value.
"""

import sys
from typing import TYPE_CHECKING

__all__ = ["cached_property"]

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property
else:

    class cached_property:
        def __init__(self, function):
            self._function = function
            self.__doc__, self.__module__ = function.__doc__, function.__module__

        def __set_name__(self, owner, name):
            self._name = name

        def __get__(self, instance, owner=None):
            if instance is None:
                return self
            return instance.__dict__.setdefault(self._name, self._function(instance))
