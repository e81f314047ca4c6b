"""What looks wrong in an L10 document, whatever the method."""

from collections.abc import Iterator

from calc_engine.common.sentence import Sentence, feet
from calc_engine.common.text import amount_text, number_text
from calc_engine.l10.document import Element, L10Site
from calc_engine.l10.flows import flows
from calc_engine.l10.michigan import INTERSECTION_FT
from calc_engine.sources.road.traffic import PLAUSIBLE_HEAVY_TRUCK_PCT, grade_warnings

LANE_CAPACITY = 2500  # vehicles an hour: a little more than a freeway lane carries
DISTANCE_FT = (15, 1000)  # from Michigan's nearest curve to Anderson's farthest example
SPEED_MPH = (20, 70)  # from Michigan's slowest curve to Kentucky's fastest recordings


def input_warnings(site: L10Site) -> Iterator[str]:
    seen: dict[Element, str] = {}
    for element, name in zip(site.elements, site.element_names(), strict=True):
        yield from (f"{name}: " + warning for warning in _element_warnings(element, site.method))
        if (first := seen.setdefault(element, name)) != name:
            yield f"{name} is the same as {first}. If it was entered twice, the level is too high."


def _element_warnings(element: Element, method: str) -> Iterator[str]:
    heard = [flow for flow in flows(element) if flow.is_heard]
    if not heard:
        yield "It has no traffic, so it adds nothing to the level."
        return
    if element.vehicles_per_hour > LANE_CAPACITY * element.lanes:
        yield (
            f"{number_text(element.vehicles_per_hour / element.lanes, 0)} vehicles an hour in each lane is more than a "
            "road can carry. Check the lanes, and that the traffic is one hour's and not a day's."
        )
    if element.trucks_per_hour > PLAUSIBLE_HEAVY_TRUCK_PCT[1] / 100 * element.vehicles_per_hour:
        yield f"Trucks are over {PLAUSIBLE_HEAVY_TRUCK_PCT[1]}% of the traffic. Check that the counts are not swapped."
    if not DISTANCE_FT[0] <= element.near_lane_ft <= DISTANCE_FT[1]:
        yield Sentence(
            "It is ", feet(element.near_lane_ft), " away, and the reports use their methods from ",
            feet(DISTANCE_FT[0]), " to ", feet(DISTANCE_FT[1]), ", so the level is less certain.",
        )  # fmt: skip
    for flow in heard:
        if not SPEED_MPH[0] <= flow.speed_mph <= SPEED_MPH[1]:
            yield (
                f"{flow.vehicle} run at {amount_text(flow.speed_mph, 'mph')}, and the reports use their methods from "
                f"{SPEED_MPH[0]} to {SPEED_MPH[1]} mph, so the level is less certain."
            )
    yield from grade_warnings(element.grade_pct)
    is_near = element.intersection_ft is not None and element.intersection_ft <= INTERSECTION_FT
    if is_near and not element.interrupted and method in ("worksheet_117", "kentucky"):
        yield "A signal or stop sign is near, but the flow is not marked as interrupted, so nothing is added for it."
    if element.nomograph_db is not None and method != "kentucky":
        yield "Kentucky's correction is given, but the verdict is decided on a method that does not use it."
