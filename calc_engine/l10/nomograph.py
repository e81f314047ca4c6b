"""Kentucky's nomograph (Fig. 7), which is lost: a plane through its one example and its three conclusions."""

from calc_engine.l10.document import Element

SPEED_MPH, TRUCKS_PER_HOUR, DISTANCE_FT = (30, 70), (0, 450), (50, 500)  # about what was measured (App. G)


def clamp(value: float, bounds: tuple[float, float]) -> float:
    return min(max(value, bounds[0]), bounds[1])


def correction_db(element: Element) -> float:
    if element.nomograph_db is not None:
        return element.nomograph_db
    speed = clamp(element.auto_speed_mph, SPEED_MPH)
    trucks = clamp(element.all_trucks_per_hour, TRUCKS_PER_HOUR)
    distance = clamp(element.near_lane_ft, DISTANCE_FT)
    return -10 + 0.175 * (speed - 30) + (trucks - 25) / 75 + 0.011 * (distance - 50)
