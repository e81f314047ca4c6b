"""The level on each floor. Upstairs, soft ground stops helping, and so may a wall."""

from dataclasses import dataclass

from calc_engine.common.text import list_text
from calc_engine.common.worksheet import Rounded
from calc_engine.document.site import Site
from calc_engine.propagation.added_wall import as_entered
from calc_engine.propagation.elements import ShieldedSource
from calc_engine.sources.hud.method import HudSource
from calc_engine.sources.known import GivenLevel

FLOORS, FIRST_FLOOR_FT, STOREY_FT = 6, 5, 10  # an ear 5 ft above each floor, in a usual building


@dataclass(slots=True)
class Floor:
    """`level` is in the descriptor of the site's limit. `note` says why it may be too low, if it may."""

    floor: int
    height_ft: int
    level: Rounded | None
    meets_limit: bool
    note: str = ""


def floor_levels(site: Site) -> list[Floor]:
    found, note = [], _upper_floor_note(site)
    for floor in range(1, FLOORS + 1):
        height_ft = FIRST_FLOOR_FT + STOREY_FT * (floor - 1)
        level = site.model_copy(update={"observer_height_ft": height_ft}).total(site.limit.descriptor)
        found.append(Floor(floor, height_ft, level, site.limit.is_met(level), note if floor > 1 else ""))
    return found


def _upper_floor_note(site: Site) -> str:
    """Names the sources whose methods miss some of what changes with height."""
    screened, fixed = [], []
    for source, name in zip(site.sources, site.source_names(), strict=True):
        if isinstance(source, ShieldedSource) and (source.buildings or source.vegetation):
            screened.append(name)
        elif source.family != "aircraft" and isinstance(as_entered(source), GivenLevel | HudSource):
            fixed.append(name)
    reasons = []
    if screened:
        reasons.append(f"buildings and trees are counted in full against {list_text(screened)}, whatever their height")
    if fixed:
        reasons.append(f"height is not counted in the level of {list_text(fixed)}")
    return f"Upper floors may be louder than this: {'; '.join(reasons)}." if reasons else ""
