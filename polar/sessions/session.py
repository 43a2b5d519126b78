"""What a log of edits adds up to."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import NamedTuple

from ..base.checks import InputError
from ..decide.wording import titled
from .edits import PINS, Edit
from .question import Question

VERSION = 2
"""Of edits and settings, in a file and in the store. Version 1 had no rules or ranges."""
MOST_EDITS, MOST_PINS, MOST_POSITIONS = 5_000, 50, 26


@dataclass(frozen=True)
class Pin:
    """A target, a design under a target, or somebody's position."""

    id: str
    kind: str
    name: str
    question: Question


class Note(NamedTuple):
    id: str
    item: str
    """The pin that it is on; empty for the session as a whole."""
    text: str


class Event(NamedTuple):
    """A line of the history."""

    id: str
    time: datetime
    sentence: str
    undone: bool

    @property
    def when(self) -> str:
        return f"{self.time.day} {self.time:%b %Y, %H:%M} UTC"


class Session:
    """The edits, played in order. One about something that is gone stays in the history alone.

    Notes are added and never overwritten, so two people who write at once both keep their words.
    """

    def __init__(
        self, data_title: str, point_noun: str, settings: Question, edits: Sequence[Edit] = ()
    ) -> None:
        self.data_title, self.settings, self.edits = data_title, settings, tuple(edits)
        self.title = data_title
        self.history: list[Event] = []
        self._point = point_noun
        self._pins: dict[str, Pin] = {}
        self._notes: dict[str, Note] = {}
        self._gone: set[str] = set()
        self._chosen = ""
        self._made: Counter[str] = Counter()
        undone = {edit.item: edit.kind == "undo" for edit in edits if edit.kind in ("undo", "redo")}
        for edit in edits:
            if edit.kind not in ("undo", "redo"):
                off = undone.get(edit.id, False)
                self._make(edit, off)
                self.history.append(Event(edit.id, edit.time, self._told(edit), off))
                if not off:
                    self._play(edit)
        for place, event in enumerate(self.history):
            if event.id in self._notes and not self._withdrawn(event.id):
                words = self._notes[event.id].text
                self.history[place] = event._replace(sentence=f"{event.sentence}: {words}")

    @property
    def public_edits(self) -> list[Edit]:
        """Without the words of withdrawn notes, which only an editor may bring back."""
        return [replace(it, text="") if self._withdrawn(it.id) else it for it in self.edits]

    @property
    def shortlist(self) -> list[Pin]:
        return self._kept("target", "design")

    @property
    def positions(self) -> list[Pin]:
        return self._kept("position")

    @property
    def chosen(self) -> Pin | None:
        """Never a pin of the worst case, whose limits are those of a bad outcome."""
        pins = (pin for pin in self._kept("design") if not pin.question.worst_case)
        return next((pin for pin in pins if pin.id == self._chosen), None)

    def notes(self, item: str = "") -> list[Note]:
        """Those on a pin, or on the session as a whole."""
        kept = (note for note in self._notes.values() if note.id not in self._gone)
        return [note for note in kept if note.item == item and note.text]

    def check_subject(self, edit: Edit) -> None:
        """Refuse an edit that would never show, as when a colleague has just removed its pin."""
        item = edit.item
        if edit.kind == "reword" and item in self._notes:
            item = self._notes[item].item
        if not item or edit.kind not in ("note", "reword", "rename", "move", "choose"):
            return
        if item not in self._pins:
            raise InputError("What this is about is not in the session.")
        if item in self._gone:
            raise InputError(
                f"“{self._pins[item].name}” has been removed. Bring it back from the History, "
                "and try again."
            )

    def check_size(self) -> None:
        for amount, most, what, remedy in (
            (len(self.edits), MOST_EDITS, "edits", "Start a new session"),
            (len(self.shortlist), MOST_PINS, "pins", "Remove one first"),
            (len(self.positions), MOST_POSITIONS, "positions", "Remove one first"),
        ):
            if amount > most:
                raise InputError(f"A session holds at most {most:,} {what}. {remedy}.")

    def _withdrawn(self, edit: str) -> bool:
        """Whether this is a note that is gone, or is on a pin that is."""
        note = self._notes.get(edit)
        return note is not None and (note.id in self._gone or note.item in self._gone)

    def _kept(self, *kinds: str) -> list[Pin]:
        pins = self._pins.values()
        return [pin for pin in pins if pin.kind in kinds and pin.id not in self._gone]

    def _make(self, edit: Edit, undone: bool) -> None:
        """What is undone is made too, so that the history can name it and no number shifts."""
        if edit.kind in PINS and edit.question:
            self._made[edit.kind] += 1
            name = f"{edit.kind.capitalize()} {self._made[edit.kind]}"
            if edit.kind == "design":
                name = titled(self._point, edit.question.design)
            self._pins[edit.id] = Pin(edit.id, edit.kind, edit.text or name, edit.question)
        elif edit.kind == "note":
            self._notes[edit.id] = Note(edit.id, edit.item, edit.text)
        elif edit.kind == "reword" and edit.item in self._notes:
            self._notes[edit.id] = Note(edit.id, self._notes[edit.item].item, edit.text)
        if undone:
            self._gone.add(edit.id)

    def _play(self, edit: Edit) -> None:
        pin = self._pins.get(edit.item)
        if edit.kind in ("remove", "reword"):
            self._gone.add(edit.item)
        elif edit.kind == "choose":
            self._chosen = edit.item
        elif edit.kind == "rename" and not edit.item:
            self.title = edit.text or self.data_title
        elif edit.kind == "rename" and pin and edit.text:
            self._pins[pin.id] = replace(pin, name=edit.text)
        elif edit.kind == "move" and pin and pin.kind == "position" and edit.question:
            self._pins[pin.id] = replace(pin, question=edit.question)

    def _told(self, edit: Edit) -> str:
        note = self._notes.get(edit.item)
        pin = self._pins.get(edit.id if edit.kind in PINS else note.item if note else edit.item)
        name = f"“{pin.name}”" if pin else "the session"
        if edit.kind == "remove" and note:
            return f"Removed a note on {name}"
        if edit.kind == "choose" and not pin:
            return "Withdrew the choice"
        return {
            "target": f"Pinned {name}",
            "design": f"Pinned {name}",
            "position": f"Added the position of {name}",
            "move": f"Moved the position of {name}",
            "rename": f"Renamed {name} to “{edit.text}”",
            "note": f"Noted on {name}",
            "reword": f"Reworded a note on {name}",
            "remove": f"Removed {name}",
            "choose": f"Chose {name}",
        }[edit.kind]
