"""The account of an import: what was read, filled, repaired and skipped, and why."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import compress
from typing import Any

from calc_engine.map.geometry import Array
from calc_engine.map.scene import some
from noiseapp.exchange.fixes import advice
from noiseapp.exchange.gis.layer import as_array


@dataclass(frozen=True)
class Note:
    """One cause, and the features that it touches: none if it is about the whole layer.

    `key` is the target that a value could fill, to put it right, and `fixes` are those that the user may agree to.
    """

    text: str
    places: list[int]
    key: str | None = None
    fixes: tuple[str, ...] = ()

    def __str__(self) -> str:
        if not self.places:
            return self.text
        numbers = some([str(place + 1) for place in self.places], 5)
        if len(self.places) == 1:
            return f"{self.text} (Feature {numbers}.)"
        return f"{self.text} ({len(self.places):,} features: {numbers}.)"

    def with_advice(self, fix_flag: str | None) -> str:
        """Its text, and how to agree to its fixes where there is a flag for that."""
        return f"{self}{advice(self.fixes, fix_flag) if fix_flag else ''}"


class Notes:
    """Gathers places by their cause."""

    def __init__(self) -> None:
        self._places: dict[tuple[str, str | None, tuple[str, ...]], set[int]] = {}

    def add_for_layer(self, text: str) -> None:
        self._places.setdefault((text, None, ()), set())

    def add(self, text: str, places: Iterable[int], key: str | None = None, fixes: tuple[str, ...] = ()) -> None:
        for place in places:
            self._places.setdefault((text, key, fixes), set()).add(int(place))

    def as_list(self, only_places: set[int] | None = None) -> list[Note]:
        notes = []
        for (text, key, fixes), places in self._places.items():
            kept = places if only_places is None else places & only_places
            if kept or not places:
                notes.append(Note(text, sorted(kept), key, fixes))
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
    conversions: list[str] = field(default_factory=list)  # of units and hours
    geometries: Array = field(default_factory=lambda: as_array([]), repr=False, compare=False)  # those of `features`

    def summary(self, fix_flag: str | None = None) -> list[str]:
        groups = {"Filled": self.filled, "Repaired": self.repaired, "Skipped": self.skipped}
        groups |= {"Unusable": self.bad} if self.bad else {}
        counts = [f"{count_features(notes):,} {word.lower()}" for word, notes in groups.items()]
        lines = [f"{self.read:,} read, {len(self.features):,} imported: {', '.join(counts)}."]
        lines += [self.whereabouts] if self.whereabouts else []
        lines += self.conversions
        groups |= {"Warning": self.warnings}
        return lines + [f"{word}: {it.with_advice(fix_flag)}" for word, notes in groups.items() for it in notes]

    def keep_only(self, is_kept: Array) -> None:
        """Takes the other features out, with what was said of them."""
        self.features, self.places = list(compress(self.features, is_kept)), list(compress(self.places, is_kept))
        self.geometries, kept = self.geometries[is_kept], set(self.places)
        for notes in self.filled, self.repaired, self.warnings:
            narrowed = [replace(it, places=[place for place in it.places if place in kept]) for it in notes]
            notes[:] = [new for new, old in zip(narrowed, notes, strict=True) if new.places or not old.places]

    @property
    def offered_fixes(self) -> list[str]:
        return list(dict.fromkeys(fix for note in [*self.bad, *self.skipped, *self.warnings] for fix in note.fixes))


def count_features(notes: list[Note]) -> int:
    return len({place for note in notes for place in note.places})
