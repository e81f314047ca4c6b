"""Lines 5 and 7 of the NCHRP 117 worksheet (Kentucky, App. A, section III D to G)."""

from collections.abc import Iterator
from typing import NamedTuple

from calc_engine.common.sentence import Sentence, feet
from calc_engine.common.source import UPPER_FLOOR_FT, Setting
from calc_engine.common.text import level_text, list_text
from calc_engine.l10.document import Element
from calc_engine.l10.flows import AUTOS, TRUCKS, flows
from calc_engine.propagation.barrier import attenuation_db, path_difference_ft
from calc_engine.propagation.checks import CHARTS_HIGHEST_FT, SHALLOWEST_ROW_FT, unshielded_elevation_warning
from calc_engine.propagation.elements import BARRIER_KINDS, Barrier
from calc_engine.propagation.lines import MAX_BUILDINGS_AND_VEGETATION_DB, actual_reduction_db

HEIGHTS_FT = {AUTOS: 0.0, TRUCKS: 8.0}  # EPA manual, step 5.3
ROW_DB, MOST_ROWS_DB = 3, 9
PLANTING_FT, PLANTING_DB, MOST_PLANTINGS_DB = 100, 5, 10
NOTICEABLE_DB = 1


class BarrierEffect(NamedTuple):
    """What a wall, a cut or the edge of a deck takes from one class of vehicle."""

    path_difference_ft: float | None = None  # None where the vehicles are in sight
    whole_db: float = 0.0
    deduction_db: float = 0.0
    reduction_db: float = 0.0


def short_barrier_deduction_db(share: float) -> float:
    """What a barrier loses by running along only this share of the element (section III E)."""
    return 0 if share >= 1 else 3 if share > 2 / 3 else 6 if share >= 1 / 3 else 10


def barrier_effect(element: Element, setting: Setting, vehicle: str) -> BarrierEffect:
    barrier = element.barrier
    if not barrier or not (share := element.shielded_share(barrier)):
        return BarrierEffect()
    to_observer = element.near_lane_ft - barrier.to_near_lane_ft
    observer_ft = setting.observer_height_ft - element.elevation_ft
    to_barrier = max(0.0, element.equivalent_ft - to_observer)
    detour = path_difference_ft(to_barrier, to_observer, HEIGHTS_FT[vehicle], barrier.height_ft, observer_ft)
    if detour is None:
        return BarrierEffect()
    whole, deduction = attenuation_db(detour), short_barrier_deduction_db(share)
    return BarrierEffect(detour, whole, deduction, max(0.0, whole - deduction))


def structures_and_plantings_db(element: Element) -> float:
    """What buildings and trees take off.

    The report credits only what hides the whole element. What hides a part counts by the EPA manual's Fig. 4-12.
    """
    total = 0.0
    if houses := element.buildings:
        total += actual_reduction_db(min(MOST_ROWS_DB, ROW_DB * houses.rows), element.shielded_share(houses))
    if trees := element.vegetation:
        whole = min(MOST_PLANTINGS_DB, PLANTING_DB * ((trees.depth_ft + 0.5) // PLANTING_FT))
        total += actual_reduction_db(whole, element.shielded_share(trees))
    return total


def shielding_warnings(element: Element, setting: Setting) -> Iterator[str]:
    if element.barrier:
        yield from _elevation_warnings(element.barrier, element.elevation_ft)
        yield from _barrier_warnings(element, element.barrier, setting)
    elif element.elevation_ft:
        yield unshielded_elevation_warning(element.elevation_ft)
    yield from _house_and_tree_warnings(element, setting)
    shields = [shield for shield in (element.barrier, element.buildings, element.vegetation) if shield]
    if any((shield.angle_deg or 0) > element.segment_angle_deg for shield in shields):
        yield "A shielding angle is wider than the element, so the whole element counts as hidden."
    if sum(element.shielded_share(shield) < 1 for shield in shields) > 1:
        yield (
            "Several things each hide only part of it, which the worksheet cannot add up. Split it into elements, "
            "each wholly hidden or wholly open."
        )


def _elevation_warnings(barrier: Barrier, elevation_ft: float) -> Iterator[str]:
    if barrier.kind == "deck_edge" and elevation_ft <= 0:
        yield "The barrier is the edge of a deck, but the road is not above the site. Check its elevation."
    elif barrier.kind == "cut" and elevation_ft >= 0:
        yield "The barrier is the top of a cut, but the road is not below the site. Check its elevation."
    elif barrier.height_ft < -elevation_ft:
        yield "The barrier's top is below the ground at the site. Measure it from the road, with the depth of the cut."


def _barrier_warnings(element: Element, barrier: Barrier, setting: Setting) -> Iterator[str]:
    noun, share = BARRIER_KINDS[barrier.kind].lower(), element.shielded_share(barrier)
    if not share:
        yield f"The {noun} fills an angle of 0°, so it shields nothing."
        return
    effects = {flow.vehicle: barrier_effect(element, setting, flow.vehicle) for flow in flows(element) if flow.is_heard}
    if seen := [vehicle.lower() for vehicle, it in effects.items() if it.path_difference_ft is None]:
        yield f"The observer sees {list_text(seen)} over the {noun}, so it does nothing about their noise."
    excess = max((it.reduction_db - actual_reduction_db(it.whole_db, share) for it in effects.values()), default=0)
    if excess >= NOTICEABLE_DB:
        yield (
            f"The report's rule for short barriers credits the {noun} with up to {level_text(excess)} dB more than "
            "the sound that comes around its ends allows (EPA manual, Fig. 4-12), so the level is too low. Enter the "
            "hidden and the open parts of the road as separate elements."
        )
    if barrier.height_ft > CHARTS_HIGHEST_FT:
        yield Sentence(
            "The barrier rises ", feet(barrier.height_ft), " above the road, and the EPA manual's charts stop at ",
            feet(CHARTS_HIGHEST_FT), ". Its benefit is extended from them and may be overstated.",
        )  # fmt: skip


def _house_and_tree_warnings(element: Element, setting: Setting) -> Iterator[str]:
    rows = element.buildings.rows if element.buildings else 0
    depth_ft = element.vegetation.depth_ft if element.vegetation else 0
    if rows * SHALLOWEST_ROW_FT + depth_ft > element.near_lane_ft:
        yield Sentence(
            "There is hardly room in ", feet(element.near_lane_ft), " for the buildings or trees given. Count only "
            "those between the road and the site, or the level is too low.",
        )  # fmt: skip
    if 0 < depth_ft < PLANTING_FT - 0.5:
        yield Sentence("Trees less than ", feet(PLANTING_FT), " deep do not lower the level in this method.")
    credit = structures_and_plantings_db(element)
    if credit > MAX_BUILDINGS_AND_VEGETATION_DB:
        yield (
            f"Buildings and trees take off {level_text(credit)} dB together. The later EPA manual allows them at most "
            f"{MAX_BUILDINGS_AND_VEGETATION_DB} dB, so the level may be too low."
        )
    if credit and max(setting.observer_height_ft, element.elevation_ft) >= UPPER_FLOOR_FT:
        yield (
            "The observer or the road is well above the ground, and buildings and trees are counted whatever their "
            "height. If the traffic shows over them, leave them out, or the level is too low."
        )
