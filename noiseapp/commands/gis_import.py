"""`daynight import`: a GIS file as a scene."""

import argparse
import json
import shlex
import sys
from pathlib import Path
from typing import Any

from calc_engine.common.errors import InputError, Problem, quoted
from noiseapp.commands import FIX_FLAG, CommandError, read_file
from noiseapp.exchange import gis
from noiseapp.exchange.fixes import advice
from noiseapp.exchange.gis.choices import find_column
from noiseapp.exchange.gis.notes import count_features


def run(options: argparse.Namespace) -> None:
    fields, values = _parse_pairs("--field", options.field), _parse_pairs("--set", options.set)
    layer = _open_layer(options)
    fields = gis.with_own_fields(layer, options.kind, fields)
    left_out = _left_out_places(layer, options.leave_out)
    choices = gis.Choices(
        options.kind, fields, values, options.crs, options.swap_axes, left_out, options.skip_bad, frozenset(options.fix)
    )
    try:
        imported = gis.convert(layer, choices)
    except InputError as error:
        raise CommandError("\n".join(f"{it}{_advice(it, layer, choices)}" for it in error.problems)) from None
    if imported.bad:
        raise CommandError(_unusable_message(imported, layer, choices))
    if not imported.features:
        raise CommandError("\n".join([*imported.summary(FIX_FLAG), "No feature is left to import."]))
    settings = f'"daynight": {json.dumps({"ground": layer.ground})}, ' if layer.ground else ""
    print(f'{{"type": "FeatureCollection", {settings}"features": [')
    print(",\n".join(map(json.dumps, imported.features)))
    print("]}")
    print(*imported.summary(FIX_FLAG), sep="\n", file=sys.stderr)


def _open_layer(options: argparse.Namespace) -> gis.Layer:
    if Path(options.file).is_dir():
        raise CommandError(f"{options.file} is a folder. Zip a File Geodatabase or a shapefile, and give the zip.")
    try:
        return gis.open_layer(read_file(options.file), options.file, options.layer, options.kind)
    except InputError as error:
        message = error.problems[0].message.replace("Choose one.", "Choose one with --layer.")
        raise CommandError(f"{options.file}: {message}") from None


def _parse_pair(flag: str, text: str) -> tuple[str, str]:
    """The name and value of NAME=VALUE. `--field surface=` takes no column, not even the one of that name."""
    key, sign, value = (part.strip() for part in text.partition("="))
    if not (key and sign and (value or flag == "--field")):
        raise CommandError(f"{flag} takes NAME=VALUE, with no space around the sign, not {quoted(text)}.")
    return key, value


def _parse_pairs(flag: str, texts: list[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    for key, value in (_parse_pair(flag, text) for text in texts):
        if found.setdefault(key.lower(), value) != value:
            raise CommandError(f"{flag} gives {key} twice.")
    return found


def _left_out_places(layer: gis.Layer, texts: list[str]) -> frozenset[int]:
    """The places of the features that --leave-out names. The column # is a feature's number in messages."""
    places: set[int] = set()
    for name, value in (_parse_pair("--leave-out", text) for text in texts):
        try:
            column = range(1, layer.count + 1) if name == "#" else layer.columns[find_column(layer, name)]
        except ValueError as error:
            raise CommandError(f"--leave-out: {error}") from None
        wanted = {part.strip() for part in value.split(",")} if name == "#" else {value.casefold()}
        matches = {place for place, cell in enumerate(column) if wanted & _spellings(cell)}
        if not matches:
            raise CommandError(f"--leave-out: no feature has {quoted(value)} in {quoted(name)}.")
        places |= matches
    return frozenset(places)


def _spellings(cell: Any) -> set[str]:
    text = str(cell).strip().casefold()
    return {text, text.removesuffix(".0")} if isinstance(cell, float) else {text}


def _advice(problem: Problem, layer: gis.Layer, choices: gis.Choices) -> str:
    """The flag that answers a problem."""
    if problem.field == "crs":
        return "" if choices.crs else " Give the coordinate system with --crs."
    if problem.field == "swap_axes":
        return " Leave off --swap-axes." if choices.swap_axes else " Add --swap-axes."
    for target in gis.targets(choices.kind):
        if target.key == problem.field and not (choices.fields | choices.values).keys() & target.keys:
            likely = gis.suggest_fields(layer, choices.kind)
            key = next((key for key in target.keys if key in likely), target.key)
            spellings = {target.key: target.unit} | target.other_units
            units = "".join(f" For a column in {unit}, write {it}." for it, unit in spellings.items() if it != key)
            pair = shlex.quote(f"{key}={likely.get(key, 'COLUMN')}")
            return f" Add --field {pair} or --set {target.key}=VALUE.{units}"
    return ""


def _unusable_message(imported: gis.Imported, layer: gis.Layer, choices: gis.Choices) -> str:
    lines = [f"{count_features(imported.bad):,} of {imported.read:,} features cannot be used."]
    required = {key for target in gis.targets(choices.kind) if target.required for key in target.keys}
    names = layer.columns[find_column(layer, choices.fields["name"])] if choices.fields.get("name") else None
    for note in imported.bad:
        name = names[note.places[0]] if names else None
        named = f" Feature {note.places[0] + 1} is {quoted(name)}." if name else ""
        fill = f" Fill it with --set {note.key}=VALUE." if note.key else ""
        lines.append(f"{note}{named}{fill}{advice(note.fixes, FIX_FLAG)}")
    for key, column in choices.fields.items():
        if key == column.lower() and key not in required and any(quoted(column) in it.text for it in imported.bad):
            lines.append(f"To ignore the column {quoted(column)}, add --field {key}= with nothing after it.")
    return "\n".join([*lines, "To import the rest without them, add --skip-bad."])
