"""One source of each kind, and the arithmetic that the tests do for themselves."""

from math import log10

FREIGHT = {"day": 7, "night": 3, "locomotives": 3, "cars": 60, "speed_mph": 64 / 1.609344}
RAIL = {"type": "rail", "distance_ft": 60 / 0.3048, "trains": [FREIGHT]}  # the FHWA course's example
HUD_ROAD = {
    "type": "road_hud", "distance_ft": 100, "speed_mph": 40, "autos": 20000, "medium_trucks": 500, "heavy_trucks": 1000,
}  # fmt: skip
AUTO = 64.6 + 20 * log10(40)  # HUD's AE at that speed
HUD_RAIL = {"type": "rail_hud", "distance_ft": 100, "trains_per_day": 10}
FLIGHTS = {"sel": 103, "day": 27, "night": 3}
AIRCRAFT = {"type": "aircraft", "operations": [FLIGHTS]}
AIRPORT = {"type": "airport_screening", "day": 125, "night": 10, "beyond_end_ft": 0, "offset_ft": 4200}
PEAK_HOUR = {"type": "road_peak_hour", "leq": 65, "peak_hour_pct": 8, "night_pct": 20}
HOURLY = {"type": "hourly_levels", "levels": [50] * 7 + [60] * 15 + [50] * 2}


def known(level, **fields):
    return {"type": "known_level", "level": level} | fields


def held_to(level, descriptor="ldn"):
    """The fields that give a site a limit of its own."""
    return {"land_use": "Homes", "limits": [{"land_use": "Homes", "level": level, "descriptor": descriptor}]}


def added(*levels):
    return 10 * log10(sum(10 ** (level / 10) for level in levels))


def dnl(*classes, distance_ft=100, night=0.15):
    """HUD's equation, AE − 15 log D + 10 log(N (1 + 9n)) − 49.4, for each class's AE and N."""
    return added(*(ae - 15 * log10(distance_ft) + 10 * log10(n * (1 + 9 * night)) - 49.4 for ae, n in classes))


def parts(result):
    return {part.name: part.ldn for part in result.components}
