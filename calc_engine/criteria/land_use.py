"""Which uses of land suit a level, by the table of 14 CFR 150 (App. A, Table 1)."""

from dataclasses import dataclass

from calc_engine.common.decibels import round_half_up
from calc_engine.common.tables import read_table

_TABLE = read_table("land_uses")
_NOTE_REDUCTIONS_DB = {"Y2": 25, "Y3": 30, "Y4": 35}


@dataclass(slots=True)
class LandUse:
    """`reduction_db` is the outdoor-to-indoor reduction to build in, and `note` the table's note."""

    name: str
    compatible: bool
    reduction_db: int | None
    note: int | None
    meaning: str


def band_of(ldn: float) -> str:
    """The table's column for the level as shown. It has "below 65", so 65.0 is in the second, and so is 70.0."""
    shown = round_half_up(ldn, 1)
    if shown < 65:
        return "under 65"
    return next((f"{top - 5} to {top}" for top in (70, 75, 80, 85) if shown <= top), "over 85")


def land_uses(ldn: float) -> list[LandUse]:
    band = band_of(ldn)
    return [_use_from_cell(row["land_use"], row[band], band) for row in _TABLE]


def _use_from_cell(name: str, cell: str, band: str) -> LandUse:
    if cell.isdigit():
        return LandUse(name, True, int(cell), None, f"Compatible if buildings keep out {cell} dB")
    note = int(cell[1]) if cell[1:] else None
    if cell == "N1":
        reduction_db = 25 if band == "65 to 70" else 30
        meaning = f"Not compatible. If allowed all the same, buildings should keep out at least {reduction_db} dB"
        return LandUse(name, False, reduction_db, note, meaning)
    if offices_db := _NOTE_REDUCTIONS_DB.get(cell):
        return LandUse(name, True, offices_db, note, f"Compatible if offices and public parts keep out {offices_db} dB")
    if note:
        return LandUse(name, True, None, note, f"Compatible on the terms of note {note} of the regulation")
    return LandUse(name, cell == "Y", None, None, "Compatible" if cell == "Y" else "Not compatible")
