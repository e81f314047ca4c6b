"""The account of an import: what was read, filled, repaired and skipped, and why."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from calc_engine.map.scene import some


@dataclass(frozen=True)
class Note:
    """One cause, and the features that it touches: none if it is about the whole layer.

    `key` is the target that a value could fill, to put it right.
    """

    text: str
    places: list[int]
    key: str | None = None

    def __str__(self) -> str:
        if not self.places:
            return self.text
        numbers = some([str(place + 1) for place in self.places], 5)
        if len(self.places) == 1:
            return f"{self.text} (Feature {numbers}.)"
        return f"{self.text} ({len(self.places):,} features: {numbers}.)"


class Notes:
    """Gathers places by their cause."""

    def __init__(self) -> None:
        self._places: dict[tuple[str, str | None], set[int]] = {}

    def add_for_layer(self, text: str) -> None:
        self._places.setdefault((text, None), set())

    def add(self, text: str, places: Iterable[int], key: str | None = None) -> None:
        for place in places:
            self._places.setdefault((text, key), set()).add(int(place))

    def as_list(self, only_places: set[int] | None = None) -> list[Note]:
        notes = []
        for (text, key), places in self._places.items():
            kept = places if only_places is None else places & only_places
            if kept or not places:
                notes.append(Note(text, sorted(kept), key))
        return notes


class ImportLog:
    def __init__(self) -> None:
        self.filled, self.repaired, self.skipped, self.bad, self.warnings = (Notes() for _ in range(5))


@dataclass
class Imported:
    """`places` gives each feature's place in the layer. It repeats where one of several points became several."""

    features: list[dict[str, Any]]
    places: list[int]
    read: int
    filled: list[Note] = field(default_factory=list)
    repaired: list[Note] = field(default_factory=list)
    skipped: list[Note] = field(default_factory=list)
    bad: list[Note] = field(default_factory=list)
    warnings: list[Note] = field(default_factory=list)
    whereabouts: str = ""

    def summary(self) -> list[str]:
        groups = {"Filled": self.filled, "Repaired": self.repaired, "Skipped": self.skipped}
        groups |= {"Unusable": self.bad} if self.bad else {}
        counts = [f"{count_features(notes):,} {word.lower()}" for word, notes in groups.items()]
        lines = [f"{self.read:,} read, {len(self.features):,} imported: {', '.join(counts)}."]
        lines += [self.whereabouts] if self.whereabouts else []
        return lines + [
            f"{word}: {it}" for word, notes in (groups | {"Warning": self.warnings}).items() for it in notes
        ]


def count_features(notes: list[Note]) -> int:
    return len({place for note in notes for place in note.places})
