"""The questions of an import, which depend on the file, and the picture of what it will bring."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from calc_engine.map.features import KINDS
from calc_engine.map.obstacles import lines_of
from noiseapp.exchange import gis
from noiseapp.lru_cache import LruCache
from noiseapp.maps.models import Upload
from noiseapp.projects.models import Feature
from noiseapp.questions.fields import Question, Select, Text, Tick
from noiseapp.questions.step import Answers, Step
from noiseapp.reports.blocks import Figure
from noiseapp.reports.charts.svg import ACCENT, Drawing

NO_COLUMN = "-"
MOST_SKETCHED = 3000
_layers = LruCache[gis.Layer](1)


def layer_of(upload: Upload) -> gis.Layer:
    """Raises InputError."""
    name = upload.answers.get("layer") or None
    return _layers.get(
        (upload.pk, upload.created_at, name), lambda: gis.open_layer(bytes(upload.data), upload.name, name)
    )


def suggested(layer: gis.Layer, kind: str | None = None) -> Answers:
    """A first set of answers."""
    kind = kind or gis.suggest_kind(layer) or {"line": "road", "point": "receiver"}.get(layer.shape or "", "building")
    columns, answers = gis.suggest_fields(layer, kind), {"kind": kind, "suggested_for": kind}
    for target in gis.targets(kind):
        key = next((key for key in target.keys if key in columns), target.key)
        answers |= {
            f"column_{target.key}": f"={columns[key]}" if key in columns else NO_COLUMN,
            f"unit_{target.key}": key,
        }
    return answers


class ImportStep(Step):
    """Its fields are made from the layer. A target's are named as `column_adt`, `unit_adt` and `value_adt`."""

    def __init__(self, answers: Answers, layer: gis.Layer) -> None:
        self.layer, self.targets = layer, gis.targets(answers["kind"])
        super().__init__(answers)

    def adapt(self) -> None:
        kinds = {kind: Feature(kind=kind).noun.capitalize() for kind in KINDS}
        own = f"The file says: {self.layer.crs_name}." if self.layer.crs_name else "The file names none."
        own += " To use another, give its code, such as EPSG:2263."
        questions: dict[str, Question] = {
            "kind": Select("What does it hold?", kinds, path="kind"),
            "crs": Text("Coordinate system", path="crs", optional=True, max_length=2000, hint=own),
            "swap_axes": Tick("Its latitude and longitude are swapped", path="swap_axes"),
            "skip_bad": Tick("Import without the features that cannot be used", path="skip_bad"),
        }  # fmt: skip
        columns = {NO_COLUMN: "None"} | {f"={name}": self._with_sample(name) for name in self.layer.columns}
        for target in self.targets:
            questions[f"column_{target.key}"] = Select("Column", columns, path=target.key, optional=True)
            if target.other_units:
                questions[f"unit_{target.key}"] = Select(
                    "Unit", {target.key: target.unit} | target.other_units, optional=True
                )
            if target.key != "name":
                questions[f"value_{target.key}"] = Text("Where missing", optional=True)
        self.fields.update(questions)

    def _with_sample(self, name: str) -> str:
        sample = next((value for value in self.layer.columns[name][:1000] if value not in (None, "")), "empty")
        return f"{name} ({str(sample)[:18]})"

    def rows(self) -> list[dict[str, Any]]:
        """Each target with its fields. One that is required, or in use, is shown at once."""
        rows = []
        for target in self.targets:
            fields = [
                self[name] for part in ("column", "unit", "value") if (name := f"{part}_{target.key}") in self.fields
            ]
            is_used = self.answers.get(f"column_{target.key}", NO_COLUMN) != NO_COLUMN or self.answers.get(
                f"value_{target.key}"
            )
            is_main = target.required or target.key in ("width_ft", "name") or is_used or fields[0].errors
            rows.append({"target": target, "fields": fields, "is_main": is_main})
        return rows

    def choices(self, leave_out: list[int]) -> gis.Choices:
        fields, values, data = {}, {}, self.cleaned_data
        for target in self.targets:
            key = data.get(f"unit_{target.key}") or target.key
            if (column := data.get(f"column_{target.key}", "")).startswith("="):
                fields[key] = column[1:]
            if value := data.get(f"value_{target.key}"):
                values[key] = value
        return gis.Choices(
            data["kind"], fields, values, data["crs"] or None, data["swap_axes"], frozenset(leave_out), data["skip_bad"]
        )


def sketch(imported: gis.Imported) -> Figure | None:
    if not imported.features:
        return None
    every = math.ceil(len(imported.features) / MOST_SKETCHED)
    shapes = np.array([shapely.geometry.shape(feature["geometry"]) for feature in imported.features[::every]])
    west, south, east, north = shapely.total_bounds(shapes)
    squeeze = math.cos(math.radians(north))
    scale = 300 / max((east - west) * squeeze, north - south, 1e-6)
    points, starts, _ = lines_of(shapely.simplify(shapes, 0.5 / scale))
    drawing = Drawing(340, round((north - south) * scale) + 20)
    pixels = ((points - ((west + east) / 2, north)) * (scale * squeeze, -scale) + (170, 10)).tolist()
    for start, end in pairwise(starts):
        if end - start == 1:
            drawing.dot(pixels[start][0], pixels[start][1], 3, ACCENT)
        else:
            drawing.line(pixels[start:end], ACCENT, 0.8)
    caption = f"Every {every}th feature is drawn." if every > 3 else "Not every feature is drawn." if every > 1 else ""
    return Figure(str(drawing), str(drawing), "The shapes of the features that will be imported.", caption)
