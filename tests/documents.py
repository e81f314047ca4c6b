"""The manual's two examples, and short ways to vary and assess them."""

import json
from pathlib import Path

from calc_engine import assess, read_site

ROOT = Path(__file__).parent.parent
FAULTS = ROOT / "tests" / "faults"
POSITION_A = json.loads((ROOT / "examples/direct.json").read_text())
POSITION_B = json.loads((ROOT / "examples/component.json").read_text())
EVERY_SOURCE = json.loads((ROOT / "examples/every-source.json").read_text())
DIRECT = POSITION_A["sources"][0]
COMPONENT = POSITION_B["sources"][0]
OPEN_ROAD = {key: value for key, value in COMPONENT.items() if key not in ("barrier", "buildings")}


def site(*sources, **fields):
    return {"ground": "soft", "sources": list(sources)} | fields


def assessed(*sources, **fields):
    return assess(read_site(site(*sources, **fields)))


def ldn(*sources, **fields):
    return assessed(*sources, **fields).ldn


def lines(worksheet):
    """The values of a worksheet by line number."""
    return {row.line: list(row.values) for row in worksheet.rows}


def source_lines(source, **fields):
    return lines(assessed(source, **fields).sources[0].worksheet)


def without(document, *keys):
    return {key: value for key, value in document.items() if key not in keys}
