"""The vehicle mix, and the manual's typical values for what is not known about a road."""

from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import model_validator

from calc_engine.common.fields import Part, choice, percent
from calc_engine.common.tables import read_table
from calc_engine.common.text import amount_text

ROADS = {
    "freeway": "Freeway or expressway",
    "arterial": "Arterial",
    "city_collector": "Collector in a central city",
    "suburban_collector": "Collector in a suburb or the country",
}
AREAS = {
    "large_urban": "Urban area of over 250,000 people",
    "medium_urban": "Urban area of 100,000 to 250,000 people",
    "small_urban": "Urban area of under 100,000 people",
    "rural": "Rural area",
}
_NIGHT = {row.pop("road"): row for row in read_table("typical_night")}
_MIX = {(row.pop("area"), row.pop("road")): row for row in read_table("typical_mix")}


class Mix(Part):
    """Each class's share of the traffic. The shares must sum to between 99 and 101, and are scaled to 100."""

    auto: Annotated[float, percent("Autos", "Cars, vans and pickups: two axles and four wheels.")] = 0
    medium_truck: Annotated[float, percent("Medium trucks", "Two axles and six wheels, except large buses.")] = 0
    heavy_truck: Annotated[float, percent("Heavy trucks", "Three or more axles.")] = 0
    large_bus: Annotated[
        float,
        percent("Large buses", "More than 15 seats. HUD counts them as heavy trucks, and the EPA manual as medium."),
    ] = 0
    motorcycle: Annotated[float, percent("Motorcycles")] = 0
    modified_motorcycle: Annotated[float, percent("Modified motorcycles", "With an exhaust made louder.")] = 0

    @model_validator(mode="after")
    def _check_sum(self) -> Self:
        total = round(sum(vars(self).values()), 6)
        if not 99 <= total <= 101:
            hint = " Give percentages, not fractions: 95, not 0.95." if 0.99 <= total <= 1.01 else ""
            raise ValueError(f"The vehicle mix adds up to {amount_text(total, '%')}. It must add up to 100%.{hint}")
        return self


class Typical(Part):
    """The kind of road, which picks the manual's typical night share and mix for those that are left out."""

    road: Annotated[
        Literal["freeway", "arterial", "city_collector", "suburban_collector"], choice("Kind of road", ROADS)
    ]
    area: Annotated[Literal["large_urban", "medium_urban", "small_urban", "rural"], choice("Kind of area", AREAS)]

    @property
    def night_pct(self) -> float:
        return float(_NIGHT[self.road][self.area])

    @property
    def mix_pct(self) -> dict[str, float]:
        row = _MIX[self.area.rpartition("_")[2], self.road.rpartition("_")[2]]
        return {vehicle: float(share) for vehicle, share in row.items()}

    def basis(self, figure: str) -> str:
        return f"Typical for: {ROADS[self.road].lower()}, {AREAS[self.area].lower()} (EPA manual, {figure})"


def as_shares_pct(amounts: Mapping[str, float]) -> dict[str, float]:
    """Each amount as a percentage of their sum.

    Dividing first keeps a lone class at exactly 100, so that 100 less its share is never negative.
    """
    total = sum(amounts.values())
    return {vehicle: amount and 100 * (amount / total) for vehicle, amount in amounts.items()}


def with_buses_as(vehicle: str, amounts: Mapping[str, float]) -> dict[str, float]:
    """No method has a class of buses, so each adds them to one of its classes of truck."""
    classes = {name: amount for name, amount in amounts.items() if name != "large_bus"}
    return classes | {vehicle: classes[vehicle] + buses} if (buses := amounts.get("large_bus")) else classes


def mix_with_heavy_share(shares: Mapping[str, float], heavy_pct: float) -> dict[str, float]:
    """The other classes fill what the heavy trucks leave, in their own proportions."""
    scale = (100 - heavy_pct) / (sum(shares.values()) - shares.get("heavy_truck", 0))
    return {vehicle: share * scale for vehicle, share in shares.items()} | {"heavy_truck": heavy_pct}


def after_truck_removal(heavy_pct: float, removed_pct: float) -> tuple[float, float]:
    """The fraction of the traffic that is left, and the heavy trucks' share of that."""
    left = 1 - heavy_pct * removed_pct / 100**2
    return left, min(100, heavy_pct * (1 - removed_pct / 100) / left) if left else 0
