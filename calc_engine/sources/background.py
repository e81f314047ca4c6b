"""The hum of a community, from its population density (EPA manual, Fig. 5-7)."""

from calc_engine.common.decibels import decibels
from calc_engine.common.source import SourceResult
from calc_engine.common.worksheet import Row, Worksheet

ONE_PERSON_PER_SQ_MI_DB = 22
ACCURACY = (
    "Background from population density is a very rough estimate, with a standard deviation of 4 dB.",
    "It was fitted to measurements at over 100 places in 14 urban areas (FHWA course, Fig. 4-5).",
)


def background_level(population_per_sq_mi: float | None) -> float | None:
    return decibels(population_per_sq_mi) + ONE_PERSON_PER_SQ_MI_DB if population_per_sq_mi else None


def assess_background(population_per_sq_mi: float) -> SourceResult:
    ldn = background_level(population_per_sq_mi)
    rows = [
        Row("1", "Population density", "people/sq mi", "Section 5-3", [population_per_sq_mi]),
        Row("2", "Background Ldn", "dB", "Fig. 5-7", [ldn], total=True),
    ]
    notes = ["Line 2 = 10 log(line 1) + 22."]
    worksheet = Worksheet("Background level", "EPA manual, Fig. 5-7", ["Value"], rows, notes)
    return SourceResult("Background", "background", "Population density", ldn, (), [], (), ACCURACY, worksheet)
