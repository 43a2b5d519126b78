"""Slow work in a process of its own, which shows its progress and can be cancelled.

A view asks `outcome` for a `Task`'s result. If there is none, the task is left on the `Board`, and
its name is sent with the scene. `jobs.js` hands that to a Dash background callback, which
puts the result on the board, and then the page asks for its scene again. With Redis, `remote` and
`worker` stand in for the board and the callback's process.
"""

from .board import Board, Progress, Task, Unsolved, outcome, unavailable
from .callback import install

__all__ = ["Board", "Progress", "Task", "Unsolved", "install", "outcome", "unavailable"]
