"""Each suggested setback and wall, fed back in: the unrounded level meets the limit, and one foot less does not."""

from collections import Counter
from math import hypot, sqrt

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.calc_engine.sample_sources import held_to, known
from tests.documents import assessed
from tests.strategies import line_sources

ROUNDING_DB = 1e-9
FEATURES = ("barrier", "horn_ft")


@st.composite
def sites_over_a_limit(draw):
    """The limit is set from the site's own level, and the rest from the limit, so that most sites can be fixed."""
    sources = draw(st.lists(line_sources, min_size=1, max_size=2))
    if "near_lane_ft" in sources[0] and draw(st.booleans()):
        sources[:1] = [sources[0] | {"segment_angle_deg": angle, "segment_of": "Main Street"} for angle in (70, 110)]
    descriptor = draw(st.sampled_from(["ldn", "cnel"]))
    fields = {
        "ground": draw(st.sampled_from(["soft", "hard"])),
        "observer_height_ft": draw(st.sampled_from([5, 5, 5, 15])),
        "wall_to_site_ft": draw(st.sampled_from([None, 12.5, 60])),
        "evening_pct": 12,
    }
    limit = min(100, max(30, round(assessed(*sources, **fields).ldn - draw(st.integers(1, 14)) / 2, 1)))
    below = st.integers(2, 20).map(lambda db: limit - db)
    flights = below.map(lambda level: {"type": "aircraft", "operations": [{"sel": level + 32, "day": 27, "night": 3}]})
    sources += draw(st.lists(flights | below.map(known), max_size=1))
    fields["population_per_sq_mi"] = draw(st.none() | below.map(lambda level: min(5e5, 10 ** ((level - 25) / 10))))
    return sources, fields | held_to(limit, descriptor)


def less(change, feet):
    if change["wall"]:
        height_ft = change["wall"]["height_ft"] - feet
        return change | {"wall": change["wall"] | {"height_ft": height_ft} if height_ft else None}
    return change | {"setback_ft": change["setback_ft"] - feet}


def edited(source, change):
    """The source as a planner would enter it anew, or None if its method has no barrier."""
    if feet := change["setback_ft"]:
        if "near_lane_ft" in source:
            return source | {"near_lane_ft": feet, "far_lane_ft": feet + source["far_lane_ft"] - source["near_lane_ft"]}
        if source.get("horn_ft"):
            source = source | {"horn_ft": hypot(feet, sqrt(source["horn_ft"] ** 2 - source["distance_ft"] ** 2))}
        return source | {"distance_ft": feet}
    if not (wall := change["wall"]):
        return source
    if source["type"] not in ("road_component", "rail"):
        return None
    place_ft = source["barrier"]["to_near_lane_ft"] if "barrier" in source else wall["to_near_lane_ft"]
    height_ft = wall["height_ft"] + max(0, -source.get("elevation_ft", 0))
    return source | {"barrier": {"height_ft": height_ft, "to_near_lane_ft": place_ft}}


def levels_with(changes, sources, fields):
    """The total as a scenario, and as an edited document where there can be one."""
    descriptor = fields["limits"][0]["descriptor"]
    results = assessed(*sources, scenarios=[{"changes": changes}], **fields).scenarios
    anew = dict(enumerate(sources)) | {it["source"]: edited(sources[it["source"]], it) for it in changes}
    if all(anew.values()):
        results.append(assessed(*anew.values(), **fields))
    return [getattr(result, descriptor) for result in results]


def test_every_suggestion_is_just_enough():
    solved = Counter()

    @settings(max_examples=200)
    @given(sites_over_a_limit())
    def check(case):
        sources, fields = case
        result, limit = assessed(*sources, include=["fixes"], **fields), fields["limits"][0]
        for kind in ("setbacks", "walls") if result.fixes else ():
            for fix, shown in zip(getattr(result.fixes, kind), result.as_json()["fixes"][kind], strict=True):
                changes = shown["changes"]
                assert fix.meets_limit == bool(changes)
                if not changes:
                    continue
                for level in levels_with(changes, sources, fields):
                    assert abs(level - fix.level) < ROUNDING_DB
                    assert level <= limit["level"] + ROUNDING_DB
                assert min(levels_with([less(it, 1) for it in changes], sources, fields)) > limit["level"]
                source = sources[changes[0]["source"]]
                facts = [source["type"], limit["descriptor"], *(key for key in FEATURES if source.get(key))]
                facts += ["together"] * (len(changes) > 1) + ["others"] * (len(sources) > len(changes))
                solved.update((kind, fact) for fact in facts)

    check()
    wanted = ("road_direct", "road_component", "road_hud", "rail", "rail_hud", "ldn", "cnel", "together", "others")
    assert [(k, it) for k in ("setbacks", "walls") for it in (*wanted, *FEATURES) if solved[k, it] < 5] == []
