"""The table of 14 CFR 150, against a separate transcription of the regulation."""

import csv

import pytest

from tests.calc_engine.sample_sources import known
from tests.documents import assessed

COLUMNS = {
    64.94: "below_65", 64.95: "65_70", 70.04: "65_70", 70.05: "70_75", 75: "70_75", 75.1: "75_80", 80: "75_80",
    80.1: "80_85", 85: "80_85", 85.1: "over_85",
}  # fmt: skip


def meaning(cell, column):
    """Whether it is compatible, the reduction to build in, and the note."""
    if cell.isdigit():
        return True, int(cell), None
    note = int(cell[2]) if "(" in cell else None
    return cell[0] == "Y", {1: 25 if column == "65_70" else 30, 2: 25, 3: 30, 4: 35}.get(note), note


@pytest.mark.parametrize(("level", "column"), COLUMNS.items())
def test_every_cell(shared, level, column):
    rows = list(csv.DictReader((shared / "data/part150-land-use.csv").read_text().splitlines()))
    uses = assessed(known(level), include=["land_uses"]).land_uses
    assert [(use.compatible, use.reduction_db, use.note) for use in uses] == [meaning(r[column], column) for r in rows]
    # Our names are shorter, so a word in common shows that the rows are in step.
    for use, row in zip(uses, rows, strict=True):
        assert any(word[:5] in row["land_use"].lower() for word in use.name.lower().split() if len(word) > 3), use.name


def test_65_db_is_acceptable_to_hud_but_in_the_tables_second_column():
    result = assessed(known(65), include=["land_uses"])
    assert (result.hud_category, result.land_uses[0].compatible) == ("acceptable", False)
