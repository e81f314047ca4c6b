"""Seeded documents of every kind, made to draw as many of the engine's warnings, fixes and refusals as they can."""


def _some(chance, share=0.4, **fields):
    return {name: value for name, value in fields.items() if chance.random() < share}


def _length(chance, *usual):
    return round(chance.choice(usual) * chance.uniform(0.8, 1.2), chance.choice([0, 1, 3]))


def _shielding(chance):
    barrier = {"height_ft": _length(chance, 3, 12, 40), "to_near_lane_ft": _length(chance, 2, 5, 20, 250)}
    return _some(
        chance,
        barrier=barrier | _some(chance, angle_deg=100, kind=chance.choice(["cut", "deck_edge"])),
        buildings={"rows": chance.choice([1, 4])},
        vegetation={"depth_ft": _length(chance, 50, 200)},
        elevation_ft=_length(chance, -20, 15),
        segment_angle_deg=120,
    )


def _correction(chance, method, name):
    return {
        "study": name, "method": method, "constant_db": -2, "per_doubling_db": chance.choice([0, 1]),
        "nearest_ft": 50.5, "farthest_ft": chance.choice([50.5, 300]), "fewest_trucks_per_hour": 20,
        "most_trucks_per_hour": 90, "slowest_mph": 40, "fastest_mph": 55,
    }  # fmt: skip


def _source(chance):
    distance_ft = _length(chance, 40, 150, 400, 1500)
    road = {"adt": chance.choice([100, 30_000, 200_000]), "speed_mph": chance.choice([20, 45, 70])}
    typical = {"typical": {"road": "freeway", "area": "rural"}} | _some(chance, stop_sign_ft=_length(chance, 200, 900))
    lanes = {"near_lane_ft": distance_ft, "far_lane_ft": distance_ft + _length(chance, 48, 48, 48, 400, 400, -5)}
    trains = [{"day": 20, "night": 8, "locomotives": 2, "cars": 60, "speed_mph": 40}]
    horn = _some(chance, horn_ft=distance_ft * chance.choice([0.5, 2, 2, 20]))
    component = road | lanes | typical | _some(chance, 0.3, median_ft=_length(chance, 20, 50)) | _shielding(chance)
    kind, fields = chance.choice([
        *[("road_component", component)] * 4,
        ("road_direct", road | {"distance_ft": distance_ft}),
        ("road_hud", road | typical | {"distance_ft": distance_ft}),
        ("rail", {"distance_ft": distance_ft, "trains": trains} | horn | _shielding(chance)),
        ("rail_hud", {"distance_ft": distance_ft, "trains_per_day": 30, "horns": True, "track": "jointed"}),
        ("aircraft", {"operations": [{"day": 3, "night": 0, "aircraft": "b747", "movement": "landing"}]}),
        ("known_level", {"level": 68, "origin": "road"}),
    ])  # fmt: skip
    if kind.startswith("road_"):
        fields |= _some(chance, 0.3, correction=_correction(chance, kind, "Spring counts"))
    return {"type": kind} | fields


def _change(chance, source):
    if source["type"] == "known_level":
        return {"reduction_db": 6.5}
    if source["type"] == "aircraft":
        return {}
    change = _some(chance, setback_ft=_length(chance, 60, 500), wall={"height_ft": _length(chance, 10, 30)})
    return change | (_some(chance, speed_mph=35, heavy_trucks_removed_pct=50) if "adt" in source else {})


def site(chance, name):
    """A site whose first source has this name. About a quarter of them are refused."""
    sources = [_source(chance) | {"name": name}, *(_source(chance) for _ in range(chance.choice([0, 0, 1])))]
    changes = [{"source": place} | _change(chance, source) for place, source in enumerate(sources)]
    scenario = {"changes": changes} | _some(chance, growth_pct=chance.choice([2, -1.5]), years=1)
    return {"ground": chance.choice(["soft", "hard"]), "sources": sources} | _some(
        chance,
        observer_height_ft=_length(chance, 15),
        hud_checklist={"road_nearby": False, "railway_nearby": True},
        wall_to_site_ft=_length(chance, 20),
        scenarios=[scenario],
    )


def _element(chance):
    return {
        "near_lane_ft": _length(chance, 10, 60, 300, 1500), "lanes": chance.choice([1, 4]),
        "autos_per_hour": chance.choice([60, 2500]), "trucks_per_hour": chance.choice([3, 200]),
        "auto_speed_mph": chance.choice([25, 60]), "truck_speed_mph": 45, "interrupted": chance.random() < 0.4,
    } | _shielding(chance)  # fmt: skip


def l10_site(chance, name):
    """An L10 document whose first element has this name."""
    elements = [_element(chance) | {"name": name}, *(_element(chance) for _ in range(chance.choice([0, 1])))]
    method = chance.choice(["worksheet_117", "kentucky", "michigan", "tsc"])
    document = {"ground": chance.choice(["soft", "hard"]), "elements": elements, "method": method}
    return document | _some(chance, correction=_correction(chance, method, name), activity="B")
