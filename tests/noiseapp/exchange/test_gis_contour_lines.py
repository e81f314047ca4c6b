"""Contours as lines. Each expected area is that of the shape from which the lines were cut."""

import numpy as np
import pytest
import shapely
from shapely import LineString, box
from shapely.ops import substring

from tests.airfields import band_of, random_contours
from tests.noiseapp.exchange.gis_files import geojson, imported, places
from tests.scenes import feature, in_feet

OUTER, INNER = (shapely.Point(0, 0).buffer(it) for it in (4000, 2000))


def read(*lines, close=False, **choices):
    data = geojson(*(feature("airport_contour", line, ldn=ldn) for ldn, line in lines))
    return imported(data, "airport_contour", fixes=frozenset(["close-lines"] if close else []), **choices)


def areas_of(result):
    found = {}
    for it in result.features:
        ldn, area = it["properties"]["ldn"], in_feet(shapely.geometry.shape(it["geometry"]))
        found[ldn] = found.get(ldn, area) | area
    return found


def assert_same(area, expected):
    assert (area ^ expected).area < 0.005 * expected.area


def pieces(area, count, gap_ft):
    """Shuffled, and every other one backwards."""
    step_ft = area.length / count
    cut = [substring(LineString(area.exterior), n * step_ft, (n + 1) * step_ft - gap_ft) for n in range(count)]
    return [cut[n].reverse() if n % 2 else cut[n] for n in np.random.default_rng(1).permutation(count)]


def clipped(areas, window):
    merged = {ldn: shapely.line_merge(area.boundary & window) for ldn, area in areas.items()}
    return [(ldn, line) for ldn, lines in merged.items() for line in shapely.get_parts(lines)]


@pytest.mark.parametrize(("count", "gap_ft"), [(1, 30), (2, 0), (7, 1), (7, 40), (7, -20), (400, 1)])
def test_pieces_in_any_order_and_direction_join_across_small_gaps(count, gap_ft):
    lines = [(ldn, it) for ldn, area in {65: OUTER, 70: INNER}.items() for it in pieces(area, count, gap_ft)]
    result = read(*lines, lines[0])
    assert (result.bad, result.warnings, result.skipped, len(result.features)) == ([], [], [], 2)
    assert_same(areas_of(result)[65], OUTER)
    assert_same(areas_of(result)[70], INNER)


def test_a_ring_in_another_of_its_level_is_a_hole_and_one_beside_it_an_island():
    island = shapely.Point(9000, 0).buffer(500)
    result = read(*((65, LineString(it.exterior)) for it in (OUTER, INNER, island)))
    assert_same(areas_of(result)[65], (OUTER - INNER) | island)
    assert places(result.warnings, "quieter hole") == [1]


def test_gaps_left_for_labels_are_closed_only_by_agreement():
    lines = [(65, it) for it in pieces(OUTER, 3, 400)]
    refused = read(*lines, (70, LineString(INNER.exterior)))
    assert (places(refused.bad, "65 dB contour is not closed"), refused.offered_fixes) == ([0, 1, 2], ["close-lines"])
    assert list(areas_of(read(*lines, (70, LineString(INNER.exterior)), skip_bad=True))) == [70]
    agreed = read(*lines, close=True)
    assert_same(areas_of(agreed)[65], OUTER)
    assert places(agreed.warnings, "near the cut are not to be trusted") == [0, 1, 2]
    assert agreed.features[0]["properties"]["assumed"] == ["outline"]


@pytest.mark.parametrize("window", [box(-500, -9000, 9000, 9000), box(-300, -9000, 300, 9000)], ids=["half", "strip"])
def test_lines_cut_at_straight_boundaries_are_closed_along_them(window):
    areas = areas_of(read(*clipped({65: OUTER, 70: INNER}, window), close=True))
    assert_same(areas[65], OUTER & window)
    assert_same(areas[70], INNER & window)


def test_two_airfields_cut_by_one_boundary_stay_apart():
    both, window = OUTER | shapely.Point(0, 9000).buffer(4000), box(-500, -50_000, 9000, 50_000)
    assert_same(areas_of(read(*clipped({65: both}, window), close=True))[65], both & window)


@pytest.mark.parametrize("bulge_ft", [-300, 0, 300])
def test_where_only_one_flank_is_drawn_the_loud_side_is_towards_the_louder_lines(bulge_ft):
    lines = [
        (65 + 5 * n, LineString([(-4000, n * 1000), (0, n * 1000 + bulge_ft), (4000, n * 1000)])) for n in range(3)
    ]
    areas = areas_of(read(*lines, close=True))
    y = bulge_ft + np.array([-100, 500, 1500, 2100])
    assert band_of(areas, np.zeros(4), y).tolist() == [0, 65, 70, 75]
    assert areas[65].buffer(1).covers(areas[70])
    assert areas[70].buffer(1).covers(areas[75])


@pytest.mark.parametrize("seed", range(6))
def test_contours_cut_at_a_city_limit_keep_their_bands_and_still_nest(seed):
    truth, rng = random_contours(seed), np.random.default_rng(seed)
    turns, middle = np.linspace(0, 2 * np.pi, 24, endpoint=False), truth[max(truth)].point_on_surface()
    city = shapely.Polygon(middle.coords[0] + (rng.uniform(6000, 7500, 24) * [np.cos(turns), np.sin(turns)]).T)
    lines = clipped(truth, city)
    areas = areas_of(read(*lines, close=True))
    beside = shapely.MultiLineString([line for _, line in lines]).buffer(100).boundary & city.buffer(-1000)
    x, y = shapely.get_coordinates(beside).T
    assert np.mean(band_of(areas, x, y) == band_of(truth, x, y)) > 0.99
    for ldn in set(areas) - {min(areas)}:
        assert areas[ldn - 5].buffer(1).covers(areas[ldn])


def test_lines_that_no_cut_fits_are_refused_even_by_agreement():
    """It crosses itself, so it has no one loud side."""
    zigzag = LineString([(0, 0), (6000, 6000), (6000, 0), (0, 6000), (3000, 9000)])
    result = read((65, zigzag), close=True)
    assert (places(result.bad, "no cut was found"), result.features, result.offered_fixes) == ([0], [], [])


@pytest.mark.parametrize("seed", range(10))
def test_scribbles_end_in_a_valid_scene_and_every_line_is_accounted_for(seed):
    rng = np.random.default_rng(seed)
    points = [rng.integers(0, 5, (rng.integers(2, 6), 2)) * rng.choice([10, 1000]) for _ in range(5)]
    result = read(*((int(rng.choice([65, 70])), LineString(it)) for it in points), close=True)
    noted = {place for notes in (result.bad, result.skipped, result.warnings) for it in notes for place in it.places}
    assert noted | set(result.places) == set(range(5)) or places(result.repaired, "were joined")
