"""One change to a session. Edits are only ever added, and each counts once, by its id."""

import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any, Self

from .fields import Fields
from .question import Question

PINS = ("target", "design", "position")
KINDS = (*PINS, "move", "rename", "note", "reword", "remove", "choose", "undo", "redo")
ASKING = (*PINS, "move")
"""The kinds that hold a question."""
LONGEST_NAME, LONGEST_NOTE = 120, 5_000
_ID = re.compile("[0-9a-f]{8,32}")


@dataclass(frozen=True)
class Edit:
    """A pin or a note has the id of the edit that made it."""

    id: str
    time: datetime
    kind: str
    item: str = ""
    """The pin, note or edit that it is about; empty for the session as a whole."""
    text: str = ""
    question: Question | None = None

    @classmethod
    def read(cls, document: object, names: Sequence[str]) -> Self:
        """An edit to a session whose data has these objectives."""
        fields = Fields(document, "An edit")
        kind, item = fields.choice("kind", KINDS), fields.text("item")
        for key in ("id", "item") if item else ("id",):
            if not _ID.fullmatch(fields.text(key)):
                raise fields.refusal(key, "8 to 32 hexadecimal digits")
        is_note = kind in ("note", "reword")
        # UTF-8 cannot carry a lone surrogate, which a browser's text may hold.
        text = fields.text("text", LONGEST_NOTE if is_note else LONGEST_NAME)
        text = text.encode(errors="replace").decode()
        question = Question.read(fields.get("question"), names) if kind in ASKING else None
        if question and kind == "design" and not question.design:
            raise fields.refusal("question", "about a design")
        text = text.strip() if is_note else " ".join(text.split())
        return cls(fields.text("id"), fields.time("time"), kind, item, text, question)

    def document(self) -> dict[str, Any]:
        """What `read` takes."""
        fields = asdict(self) | {"time": self.time.isoformat(timespec="seconds")}
        return {key: value for key, value in fields.items() if value}
