"""Guesses, from names alone, at what a layer holds. They are offered to the user and never applied unasked."""

import re
from collections import Counter

from calc_engine.map.features import KINDS
from noiseapp.exchange.cells import is_blank, to_number, words
from noiseapp.exchange.gis.layer import Layer
from noiseapp.exchange.gis.target import Target, targets

_MEDIUM, _HEAVY = r"(single( unit)?|su|medium|med|singl?)", r"(combination|combo?|combi\w*|cu|heavy|hgv)"
_SHARE, _COUNT = r"(pct|percent|perc|share|pc)", r"(a?adt|trucks?|trk)"
# For each target, patterns of whole words, the likeliest first.
_PATTERNS = {
    "medium_truck_pct": [rf"{_MEDIUM}\b.*\b{_SHARE}", rf"{_SHARE}\b.*\b{_MEDIUM}"],
    "heavy_truck_pct": [rf"({_HEAVY}|trucks?|trk)\b.*\b{_SHARE}", rf"{_SHARE}\b.*\b({_HEAVY}|trucks?|trk)"],
    "medium_trucks": [rf"{_COUNT} {_MEDIUM}", rf"{_MEDIUM} {_COUNT}"],
    "heavy_trucks": [rf"{_COUNT} {_HEAVY}", rf"{_HEAVY} {_COUNT}"],
    "adt": ["^a?adt$", "a?adt", "aawdt|awdt|vpd", "traffic$|volume|vol"],
    "speed_mph": ["speed|maxspeed|speedlimit|spd|spdlim", "mph|kph|kmh"],
    "width_ft": ["width|wdth|wid"],
    "lanes": ["lanes|numlanes|nlanes|through la"],
    "night_pct": [rf"night\b.*\b{_SHARE}", rf"{_SHARE}\b.*\bnight"],
    "height_ft": ["^height$", "height (avg|mean|roof)|heightroof", "height|hgt|ht"],
    "residents": ["residents|population|pop|occupants"],
    "ldn": ["ldn|dnl", "db|dba|decibels?|level|contour|noise"],
    "day": ["day|daytime"],
    "night": ["night|nighttime"],
    "locomotives": ["locomotives?|locos?|engines"],
    "cars": ["cars|railcars|wagons"],
    "name": ["^name$", "(rd|road|st|street|route|full) ?name", "name|label|street"],
}
_EXCLUDED_WORDS = {
    "adt": r"year|yr|date|trucks?|trk|future|factor|pct",
    "width_ft": "lane|shoulder|median",
    "medium_truck_pct": "peak",
    "heavy_truck_pct": "peak",
}
_METRIC = r"\b(m|met(er|re)s?|kph|kmh|km h)$"
_KIND_WORDS = {
    "rail": r"rail\w*|tracks?|trains?",
    "barrier": "barriers?|walls?|noisewalls?|berms?|fences?",
    "road": "roads?|roadways?|streets?|highways?|freeways?|a?adt|traffic|centerlines?",
    "airport_contour": "airports?|dnl|ldn|cnel|contours?",
    "vegetation": "vegetation|woods?|forests?|trees?|canopy",
    "study_area": "study|boundary|extent|aoi",
    "building": "buildings?|bldgs?|footprints?|structures?|height",
    "horn": "horns?|crossings?",
}
_USUAL_KINDS = {"point": "receiver", "line": "road", "polygon": "building"}
_SAMPLE_SIZE = 200


def own_fields(layer: Layer, kind: str) -> dict[str, str]:
    """The columns that carry our own names, in any letter case."""
    columns = {name.strip().lower(): name for name in layer.columns} | {name: name for name in layer.columns}
    keys = (next((key for key in target.keys if key in columns), None) for target in targets(kind))
    return {key: columns[key] for key in keys if key}


def with_own_fields(layer: Layer, kind: str, fields: dict[str, str]) -> dict[str, str]:
    """The user's choices, and our own names for the targets that those leave open."""
    unnamed = {key for target in targets(kind) if not fields.keys() & target.keys for key in target.keys}
    return fields | {key: name for key, name in own_fields(layer, kind).items() if key in unnamed}


def suggest_fields(layer: Layer, kind: str) -> dict[str, str]:
    """From the key of a target, or of the same in other units, to a column."""
    found = own_fields(layer, kind)
    wanted = {target.key: target for target in targets(kind) if not found.keys() & target.keys}
    for key in _PATTERNS:
        if key in wanted and (column := _likeliest_column(layer, wanted[key], set(found.values()))):
            others = list(wanted[key].other_units)
            found[others[0] if others and metric_hint_column(layer, column, wanted[key]) else key] = column
    return found


def suggest_kind(layer: Layer) -> str | None:
    if own := Counter(kind for kind in layer.columns.get("kind", []) if isinstance(kind, str) and kind in KINDS):
        return own.most_common(1)[0][0]
    for text in words(layer.name), " ".join(map(words, layer.columns)):
        for kind, pattern in _KIND_WORDS.items():
            if KINDS[kind].shape == layer.shape and re.search(rf"\b({pattern})\b", text):
                return kind
    return _USUAL_KINDS[layer.shape] if layer.shape else None


def metric_hint_column(layer: Layer, column: str, target: Target) -> str | None:
    """The column whose name suggests that this one is metric: itself or, for a length, another such as SQMETERS."""
    if re.search(_METRIC, words(column)):
        return column
    if target.unit != "ft" or states_our_unit(column):
        return None
    return next((other for other in layer.columns if re.search(r"\b(sq)?met(er|re)s\b", words(other))), None)


def states_our_unit(column: str) -> bool:
    return bool(re.search(r"\b(ft|feet|mph)$", words(column)))


def _likeliest_column(layer: Layer, target: Target, taken: set[str]) -> str | None:
    names = {column: words(column) for column in layer.columns if column not in taken}
    if target.key in _EXCLUDED_WORDS:
        names = {
            column: text
            for column, text in names.items()
            if not re.search(rf"\b({_EXCLUDED_WORDS[target.key]})\b", text)
        }
    for pattern in _PATTERNS[target.key]:
        matches = [column for column, text in names.items() if re.search(rf"\b({pattern})\b", text)]
        for column in sorted(matches, key=len):
            if _could_hold(layer.columns[column], target):
                return column
    return None


def _could_hold(column: list[object], target: Target) -> bool:
    values = [value for value in column if not is_blank(value)][:_SAMPLE_SIZE]
    numbers = 0
    for value in values:
        try:
            to_number(value, target.unit)
            numbers += 1
        except ValueError:
            pass
    return bool(values) and (not target.bounds or numbers > len(values) / 2)
