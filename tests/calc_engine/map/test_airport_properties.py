"""What must hold of any contours, on seeded airfields. The contours themselves are the only reference."""

import numpy as np
import pytest
import shapely

from calc_engine.map.airport_warnings import map_warnings
from calc_engine.map.airports import aircraft_energies, aircraft_heard_at, find_airports
from calc_engine.map.edges import Edges
from calc_engine.map.features import AirportContour
from tests.airfields import band_of, random_contours

X, Y = np.random.default_rng(1).uniform(-20_000, 20_000, (2, 3000))


@pytest.fixture(params=[0, 2, 6], scope="module")
def areas(request):
    return random_contours(request.param)


def airports_of(features):
    features = list(features)
    return find_airports([AirportContour(ldn=ldn) for ldn, _ in features], np.array([it for _, it in features]))


def levels(features, x=X, y=Y):
    return 10 * np.log10(aircraft_energies(airports_of(features), x, y))


def bands(areas, sliver_ft=0):
    louder = [*list(areas.values())[1:], shapely.Polygon()]
    return [(ldn, area - it.buffer(sliver_ft)) for (ldn, area), it in zip(areas.items(), louder, strict=True)]


def test_a_level_lies_between_the_contours_around_it(areas):
    found, band = levels(areas.items()), band_of(areas, X, Y)
    assert (found > band - 0.02).all()
    assert (found < np.where(band, band + 5, min(areas)) + 0.02).all()


def test_on_a_contour_and_a_foot_to_each_side_the_level_is_its_own(areas):
    lines = [(ldn, area.buffer(side_ft).boundary) for ldn, area in areas.items() for side_ft in (-1, 0, 1)]
    points, line = shapely.get_coordinates([it for _, it in lines], return_index=True)
    assert levels(areas.items(), *points.T) == pytest.approx(np.array([ldn for ldn, _ in lines])[line], abs=0.06)


def test_the_level_never_jumps(areas):
    """Along a line across the whole map, every 2 ft."""
    x = np.arange(-25_000, 25_000, 2.0)
    y = np.full(len(x), areas[max(areas)].point_on_surface().y)
    assert np.abs(np.diff(levels(areas.items(), x, y))).max() < 0.25


def test_it_does_not_matter_how_the_file_holds_the_contours(areas):
    expected = levels(areas.items())
    parts = [(ldn, part) for ldn, area in areas.items() for part in shapely.get_parts(area)]
    west = shapely.box(-99_000, -99_000, 0, 99_000)
    halves = [(ldn, half) for ldn, area in areas.items() for half in (area & west, area - west) if half.area]
    for features in parts[::-1], parts + parts, halves, bands(areas):
        assert levels(features) == pytest.approx(expected, abs=0.03)


@pytest.mark.parametrize("sliver_ft", [-20, 3, 20])
def test_bands_need_not_meet_exactly(areas, sliver_ft):
    assert levels(bands(areas, sliver_ft)) == pytest.approx(levels(areas.items()), abs=0.03)


def test_the_sources_at_a_point_add_up_to_its_level(areas):
    airports = airports_of(areas.items())
    heard = [sum(part for _, part in aircraft_heard_at(airports, x, y)) for x, y in zip(X[:10], Y[:10], strict=True)]
    assert heard == pytest.approx(aircraft_energies(airports, X[:10], Y[:10]))


def test_distances_are_those_of_shapely_in_a_grid_too(areas):
    area = areas[min(areas)]
    x, y = (it.ravel() for it in np.meshgrid(np.arange(-9000.0, 9000, 70), np.arange(-9000.0, 9000, 4000)))
    assert Edges(area).distance_ft(x, y) == pytest.approx(shapely.distance(area.boundary, shapely.points(x, y)))


@pytest.mark.parametrize("seed", range(20))
def test_scribbled_contours_give_a_level_everywhere_and_none_above_the_highest(seed):
    """They cross, touch and collapse, at any size."""
    rng = np.random.default_rng(seed)
    shapes = [shapely.Polygon(rng.integers(0, 6, (6, 2)) * rng.choice([1e-4, 1, 8, 1000], 2)) for _ in range(4)]
    airports = airports_of([(60, shapely.box(0, 0, 900, 900)), *zip((60, 65, 70, 75), shapes, strict=True)])
    energies = aircraft_energies(airports, X[:300] / 5, Y[:300] / 5)
    assert ((energies > 0) & (energies < 10**7.511)).all()
    assert map_warnings(airports)
